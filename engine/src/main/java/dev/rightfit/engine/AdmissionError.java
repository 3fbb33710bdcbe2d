package dev.rightfit.engine;

/**
 * Why the API server would not take a write.
 *
 * @param invalid whether only an edit can mend it, unlike a full quota
 */
public record AdmissionError(String message, boolean invalid) {}
