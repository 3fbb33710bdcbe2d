package dev.rightfit.engine;

/** How a write ended. A fault that passes by itself, such as a busy API server, is thrown instead. */
public sealed interface WriteResult {
    WriteResult DONE = new Done();
    WriteResult OVERTAKEN = new Overtaken();

    record Done() implements WriteResult {}

    /** Its object has changed or gone since it was observed. */
    record Overtaken() implements WriteResult {}

    record Refused(AdmissionError error) implements WriteResult {}
}
