package dev.rightfit.engine.observe;

import java.util.List;
import java.util.Map;

/**
 * All that exists of one Batch Pipeline. A Job that its status waits for is left out only if it is known not to exist.
 *
 * @param jobs those that it owns, by name
 * @param orphanedJobs the names of the unfinished Jobs that have its label and no owner
 */
public record Observation(Map<String, JobView> jobs, List<String> orphanedJobs, Belongings belongings) {

    public JobView job(String name) {
        JobView job = jobs.get(name);
        return job != null ? job : JobView.vanished(name, List.of());
    }
}
