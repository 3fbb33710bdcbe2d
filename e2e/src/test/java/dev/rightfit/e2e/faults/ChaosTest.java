package dev.rightfit.e2e.faults;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.rightfit.e2e.harness.AuditTail;
import dev.rightfit.e2e.harness.Cluster;
import dev.rightfit.e2e.harness.EndToEnd;
import dev.rightfit.e2e.harness.Operator;
import dev.rightfit.e2e.harness.PipelineHandle;
import dev.rightfit.e2e.harness.Policy;
import dev.rightfit.e2e.harness.Sandbox;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * Each round kills a leader that is at work on a stream of pipelines, either just after one of its writes or at a random
 * moment, and may add a fault. -Dchaos.kills sets the number of rounds, and -Dchaos.seed gives other graphs and moments.
 */
@EndToEnd
@Isolated
class ChaosTest {
    private static final long SEED = Long.getLong("chaos.seed", 1);
    private static final int KILLS = Integer.getInteger("chaos.kills", 10);
    private static final int KILLS_FOR_EACH_API_RESTART = 100;
    private static final int MOST_WRITES = 8;
    private static final Duration LONGEST_REIGN = Duration.ofSeconds(2);

    private enum Fault {
        NONE,
        RESTARTED_IN_PLACE,
        JOBS_DELETED_IN_OUTAGE,
        NEW_JOB_DELETED_IN_OUTAGE,
        PODS_DELETED_IN_OUTAGE,
        EVICTED_IN_OUTAGE,
        EDITED_IN_OUTAGE,
        EVICTED,
        JOBS_REFUSED,
        STATUS_REFUSED
    }

    private final Random random = new Random(SEED);
    private final Map<String, Integer> counts = new TreeMap<>();
    private Sandbox sandbox;
    private Workload workload;
    private Sabotage sabotage;
    private AuditTail writes;

    @AfterAll
    static void restore() {
        Leader.letStandbyIn();
        Operator.install();
    }

    @Test
    @Timeout(value = 2, unit = TimeUnit.HOURS)
    void nothingIsLostRepeatedOrStartedEarly(Sandbox namespace) {
        assumeTrue(Cluster.isScripted(), "needs a cluster made by e2e/cluster");
        Operator.install("--set", "replicas=2");
        sandbox = namespace;
        sandbox.journal();
        workload = new Workload(sandbox, SEED);
        sabotage = new Sabotage(sandbox, workload, random);
        writes = new AuditTail(sandbox);
        List<Fault> faults = drawFaults();
        Deque<PipelineHandle> victims = new ArrayDeque<>();
        int apiRestart = 3 + random.nextInt(4);

        for (int round = 0; round < KILLS; round++) {
            // Two rounds early, so that no round waits for its victim to start.
            for (int ahead = round == 0 ? 0 : round + 2; ahead < Math.min(round + 3, KILLS); ahead++) {
                if (isEviction(faults.get(ahead))) {
                    victims.add(workload.submitGated());
                }
            }
            play(faults.get(round), victims);
            if (round % KILLS_FOR_EACH_API_RESTART == apiRestart) {
                Cluster.script("restart-api").ok();
                count("API restarts", 1);
            }
        }
        workload.awaitEnds();

        System.out.printf("chaos: seed %d, %d kills, %s; %s%n", SEED, KILLS, workload.summary(), counts);
        workload.check();
    }

    /** The first ten rounds hold each fault. Later ones hold more plain kills, which are cheap. */
    private List<Fault> drawFaults() {
        List<Fault> faults = new ArrayList<>();
        while (faults.size() < KILLS) {
            List<Fault> deck = new ArrayList<>(List.of(Fault.values()));
            deck.addAll(Collections.nCopies(faults.isEmpty() ? 0 : 10, Fault.NONE));
            Collections.shuffle(deck, random);
            faults.addAll(deck);
        }
        return faults;
    }

    private void play(Fault fault, Deque<PipelineHandle> victims) {
        workload.topUp();
        if (isEviction(fault)) {
            sandbox.journal().awaitStart(victims.element().name(), RandomPipeline.FIRST_STEP);
        }
        switch (fault) {
            case NONE -> killAtWork();
            case RESTARTED_IN_PLACE -> {
                awaitMoment().crash();
                count("restarts in the same pod", 1);
                return;
            }
            case JOBS_DELETED_IN_OUTAGE -> inOutage("Jobs deleted in an outage", sabotage::deleteFinishedJobs);
            case NEW_JOB_DELETED_IN_OUTAGE -> {
                killAfter(ChaosTest::madeJob, "kills just after a Job was made");
                count("Jobs deleted while Starting", sabotage.deleteNewJobs());
            }
            case PODS_DELETED_IN_OUTAGE -> inOutage("pods deleted in an outage", sabotage::deleteFinishedPods);
            case EDITED_IN_OUTAGE -> inOutage("edits in an outage", sabotage::editHints);
            case EVICTED_IN_OUTAGE -> inOutage("evictions in an outage", () -> sabotage.evict(victims.remove()));
            case EVICTED -> {
                count("evictions under a leader", sabotage.evict(victims.remove()));
                killAtWork();
            }
            case JOBS_REFUSED -> {
                sandbox.kubectl("create", "quota", "none", "--hard=count/jobs.batch=0")
                        .ok();
                killAfter(ChaosTest::wasRefused, "kills after a refused Job");
                sandbox.kubectl("delete", "quota", "none").ok();
            }
            case STATUS_REFUSED -> {
                Policy policy = Policy.refuseStatus(sandbox, "true");
                killAfter(ChaosTest::wasRefused, "kills after a refused status");
                policy.lift();
            }
        }
        Leader.letStandbyIn();
    }

    private void inOutage(String what, IntSupplier fault) {
        killAtWork();
        count(what, fault.getAsInt());
    }

    private void killAtWork() {
        awaitMoment().kill();
    }

    /** Returns at the moment at which to kill the leader. */
    private Leader awaitMoment() {
        Leader leader = Leader.await();
        writes.next();
        awaitWrite(write -> true);
        boolean afterWrite = random.nextBoolean();
        int left = afterWrite ? random.nextInt(MOST_WRITES) : Integer.MAX_VALUE;
        long reign = afterWrite ? LONGEST_REIGN.toNanos() : random.nextLong(LONGEST_REIGN.toNanos());
        for (long start = System.nanoTime(); left > 0 && System.nanoTime() - start < reign; ) {
            LockSupport.parkNanos(1_000_000);
            left -= writes.next().size();
        }
        count(left > 0 ? "kills at a random moment" : "kills just after a write", 1);
        return leader.orSuccessor();
    }

    private void killAfter(Predicate<String> write, String what) {
        Leader leader = Leader.await();
        writes.next();
        workload.submit();
        awaitWrite(write);
        leader.orSuccessor().kill();
        count(what, 1);
    }

    private void awaitWrite(Predicate<String> wanted) {
        int[] polls = {0};
        Cluster.await("a write of the leader")
                .pollInterval(Duration.ofMillis(2))
                .until(() -> {
                    if (++polls[0] % 500 == 0) {
                        workload.topUp();
                    }
                    return writes.next().stream().anyMatch(wanted);
                });
    }

    private void count(String what, int times) {
        counts.merge(what, times, Integer::sum);
    }

    private static boolean madeJob(String write) {
        return write.startsWith("create jobs ") && write.endsWith(" 201");
    }

    private static boolean wasRefused(String write) {
        return write.endsWith(" 403") || write.endsWith(" 422");
    }

    private static boolean isEviction(Fault fault) {
        return fault == Fault.EVICTED || fault == Fault.EVICTED_IN_OUTAGE;
    }
}
