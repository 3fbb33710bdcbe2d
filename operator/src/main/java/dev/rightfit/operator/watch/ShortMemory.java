package dev.rightfit.operator.watch;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** A map whose entries are dropped some minutes after they were put, so that nothing need clean up after a deletion. */
public final class ShortMemory<V> {
    private static final Duration SPAN = Duration.ofMinutes(5);

    private record Kept<V>(V value, Instant until) {}

    private final Map<String, Kept<V>> entries = new LinkedHashMap<>();
    private final Clock clock;

    public ShortMemory(Clock clock) {
        this.clock = clock;
    }

    public synchronized void put(String key, V value) {
        Instant now = clock.instant();
        Iterator<Kept<V>> oldestFirst = entries.values().iterator();
        while (oldestFirst.hasNext() && oldestFirst.next().until().isBefore(now)) {
            oldestFirst.remove();
        }
        entries.remove(key);
        entries.put(key, new Kept<>(value, now.plus(SPAN)));
    }

    public synchronized Optional<V> get(String key) {
        return Optional.ofNullable(entries.get(key)).map(Kept::value);
    }
}
