package dev.rightfit.engine.batch;

import dev.rightfit.engine.observe.JobView;
import dev.rightfit.engine.observe.PodView;
import dev.rightfit.engine.observe.StepRun;
import java.util.Map;

/** Tells a shard's last pod from an earlier one that merely outlived it. */
final class Tries {
    private Tries() {}

    static boolean hasBeenReplaced(PodView pod, StageRecord stage, JobView job) {
        // Under Grow a Job gives a shard up at exit code 137, with retries left and whether or not memory was the
        // cause.
        boolean killed = pod.outOfMemoryAt() >= 0 || pod.steps().stream().anyMatch(StepRun::killed);
        boolean wasLastTry = pod.earlierFailures() >= stage.attempt().retries()
                || (killed && job.failed().contains(pod.shard()));
        return pod.state() == PodView.State.FAILED && pod.counted() && (pod.terminating() || !wasLastTry);
    }

    /** By shard. One that the Job has given up is left out if its last pod is gone. */
    static Map<Integer, PodView> lastPods(StageRecord stage, JobView job) {
        Map<Integer, PodView> pods = job.latestPods(pod -> true);
        pods.values()
                .removeIf(pod -> job.failed().contains(pod.shard())
                        && pod.outOfMemoryAt() < 0
                        && hasBeenReplaced(pod, stage, job));
        return pods;
    }
}
