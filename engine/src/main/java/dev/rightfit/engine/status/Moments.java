package dev.rightfit.engine.status;

import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Times as Kubernetes writes them: RFC 3339, in whole seconds. */
public final class Moments {
    private Moments() {}

    public static String format(Instant moment) {
        return moment.truncatedTo(ChronoUnit.SECONDS).toString();
    }

    public static Instant parse(String text) {
        return Instant.parse(text);
    }

    /** Whether it is one to which any span can be added. */
    static boolean isMoment(String text) {
        try {
            return Math.abs(parse(text).getEpochSecond()) < Instant.MAX.getEpochSecond() / 2;
        } catch (DateTimeParseException e) {
            return false;
        }
    }

    /** The first of these that is still to come. */
    public static @Nullable Instant nextAfter(Instant now, Stream<Instant> moments) {
        return moments.filter(now::isBefore).min(Comparator.naturalOrder()).orElse(null);
    }

    /** The moment by which the whole span has passed since a time that was rounded down. */
    public static Instant after(String since, Duration span) {
        return parse(since).plus(span).plusSeconds(1);
    }
}
