package dev.rightfit.operator.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkQueueTest {
    private final WorkQueue queue = new WorkQueue();
    private final List<Key> begun = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Void> hang = new CompletableFuture<>();

    @AfterEach
    void close() {
        hang.complete(null);
        queue.close();
    }

    @ParameterizedTest
    @CsvSource({"1, 8", "3, 2", "100, 1"})
    void aNamespaceThatHangsHoldsOnlyItsShare(int weight, int atOnce) {
        IntStream.range(0, 200).forEach(index -> queue.add(new Key("stuck", "p" + index)));
        start(weight, key -> key.namespace().equals("stuck") ? hang() : Optional.empty());

        queue.add(new Key("other", "p"));

        await().until(() -> begun.contains(new Key("other", "p")) && begun.size() > atOnce);
        assertThat(begun).hasSize(atOnce + 1);
        hang.complete(null);
        await().until(() -> begun.size() == 201);
    }

    @Test
    void aKeyThatIsAddedWhileItRunsRunsOnceMoreAfterwards() {
        Key key = new Key("team", "p");
        start(1, any -> hang());
        queue.add(key);
        await().until(() -> begun.size() == 1);

        queue.add(key);
        queue.add(key);
        queue.add(new Key("team", "q"));
        await().until(() -> begun.contains(new Key("team", "q")));
        assertThat(begun).hasSize(2);
        hang.complete(null);

        await().until(() -> Collections.frequency(begun, key) == 2);
    }

    @Test
    void aKeyRunsAgainAfterAFaultAndAtTheTimeThatItAsksFor() {
        start(1, key -> switch (begun.size()) {
            case 1 -> throw new IllegalStateException("a fault");
            case 2 -> Optional.of(Instant.now().plusMillis(50));
            default -> Optional.empty();
        });

        queue.add(new Key("team", "p"));

        await().untilAsserted(() -> assertThat(begun).hasSize(3));
    }

    private Optional<Instant> hang() {
        hang.join();
        return Optional.empty();
    }

    private void start(int weight, Function<Key, Optional<Instant>> work) {
        queue.start(new WorkQueue.Worker() {
            @Override
            public int weightOf(Key key) {
                return weight;
            }

            @Override
            public Optional<Instant> reconcile(Key key) {
                begun.add(key);
                return work.apply(key);
            }
        });
    }
}
