package dev.rightfit.engine.status;

/** Why a stage or a pool is stuck or has failed, as its status says it. */
public record Diagnosis(Reason reason, String message) {}
