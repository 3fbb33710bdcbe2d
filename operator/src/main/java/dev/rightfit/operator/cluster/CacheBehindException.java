package dev.rightfit.operator.cluster;

/** A reconcile needs an event that its watch has not brought yet. */
final class CacheBehindException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    CacheBehindException(String message) {
        super(message);
    }
}
