package dev.rightfit.e2e.faults;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.e2e.harness.Journal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A graph of three or four steps that write to the journal, and what the journal must then hold.
 *
 * @param evicted whether its first step waits for the gate of the pipeline's name, so that its pod can be evicted
 */
record RandomPipeline(String name, List<Step> steps, boolean evicted) {
    static final String FIRST_STEP = "s0";

    record Step(String name, int shards, boolean fusible, List<Step> after) {}

    static RandomPipeline draw(String name, boolean evicted, Random random) {
        List<Step> steps = new ArrayList<>(List.of(new Step(FIRST_STEP, 1, false, List.of())));
        int count = 3 + random.nextInt(2);
        for (int i = 1; i < count; i++) {
            List<Step> after = random.nextInt(4) == 0 ? List.copyOf(steps) : List.of(steps.get(random.nextInt(i)));
            steps.add(new Step("s" + i, random.nextInt(5) == 0 ? 2 : 1, count == 4, after));
        }
        return new RandomPipeline(name, steps, evicted);
    }

    String spec() {
        return steps.stream().map(this::yaml).collect(joining(", ", "{order: Parallel, retries: 0, steps: [", "]}"));
    }

    /** The steps that wait, directly or not, for one of these. */
    Set<String> after(Set<String> names) {
        Set<String> later = new HashSet<>();
        for (Step step : steps) {
            if (step.after().stream().anyMatch(input -> names.contains(input.name()) || later.contains(input.name()))) {
                later.add(step.name());
            }
        }
        later.removeAll(names);
        return later;
    }

    /**
     * Each shard started once, and once more if it was evicted; it ended once; and its inputs had ended before.
     *
     * @param held the steps that must not have started at all
     */
    void check(List<Journal.Entry> journal, Set<String> held) {
        for (Step step : steps) {
            for (int shard = 0; shard < step.shards(); shard++) {
                String which = "%s %s shard %d".formatted(name, step.name(), shard);
                List<Integer> starts = positions(journal, step, shard, "start");
                if (held.contains(step.name())) {
                    assertThat(starts)
                            .as("starts of " + which + ", after a deleted Job")
                            .isEmpty();
                    continue;
                }
                assertThat(starts).as("starts of " + which).hasSize(isEvicted(step) ? 2 : 1);
                assertThat(positions(journal, step, shard, "end"))
                        .as("ends of " + which)
                        .hasSize(1);
                for (Step input : step.after()) {
                    for (int inputShard = 0; inputShard < input.shards(); inputShard++) {
                        assertThat(positions(journal, input, inputShard, "end").get(0))
                                .as("the end of %s, before %s", input.name(), which)
                                .isLessThan(starts.get(0));
                    }
                }
            }
        }
    }

    private boolean isEvicted(Step step) {
        return evicted && step.name().equals(FIRST_STEP);
    }

    private String yaml(Step step) {
        // Each step takes a while, or one that started too early would go unnoticed.
        String work = isEvicted(step) ? "/journal/gate " + name : "sleep 1";
        String after = step.after().isEmpty()
                ? ""
                : ", after: " + step.after().stream().map(Step::name).toList();
        return "{name: %s, parallelism: %d, fusion: %s, command: [sh, -ec, '/journal/mark start; %s; /journal/mark end']%s}"
                .formatted(step.name(), step.shards(), step.fusible() ? "Auto" : "None", work, after);
    }

    private List<Integer> positions(List<Journal.Entry> journal, Step step, int shard, String word) {
        var entry = new Journal.Entry(name, step.name(), shard, word);
        return IntStream.range(0, journal.size())
                .filter(i -> journal.get(i).equals(entry))
                .boxed()
                .toList();
    }
}
