package dev.rightfit.engine.observe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.engine.Specs;
import dev.rightfit.planner.json.Json;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ObservationReaderTest {
    private static final String OURS = "[{kind: Pipeline, uid: pipeline}]";
    private static final String JOBS = "[{kind: Job, name: job, uid: job-uid}]";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[]",
                "[{kind: Job, name: job, uid: an-earlier-job}]",
                "[{kind: ReplicaSet, name: job, uid: other}]"
            })
    void aPodCountsOnlyForTheJobThatOwnsIt(String owners) {
        Observation seen = read(List.of(job(OURS, "")), Optional.empty(), pod("own", JOBS), pod("copy", owners));

        assertThat(seen.job("job").pods()).map(PodView::name).containsExactly("own");
    }

    @Test
    void aVanishedJobKeepsThePodsThatNameItAsTheirOwner() {
        assertThat(read(List.of(), Optional.empty(), pod("own", JOBS), pod("copy", "[]"))
                        .job("job")
                        .pods())
                .map(PodView::name)
                .containsExactly("own");
    }

    @Test
    void aDeletedJobThatLeftItsPodsBehindHasNoKnownEnd() {
        Optional<Job> lastState = Optional.of(job(OURS, ""));

        assertThat(read(List.of(), lastState).job("job").presence()).isEqualTo(JobView.Presence.DELETED);
        assertThat(read(List.of(), lastState, pod("orphan", "[]")).job("job").presence())
                .isEqualTo(JobView.Presence.VANISHED);
    }

    @Test
    void aJobThatOnlyOurFinalizerKeepsIsDeleted() {
        String deleting = "deletionTimestamp: '2030-01-01T00:00:00Z', finalizers: [rightfit.dev/unrecorded%s],";

        assertThat(read(List.of(job(OURS, deleting.formatted(""))), Optional.empty())
                        .job("job"))
                .returns(JobView.Presence.DELETED, JobView::presence)
                .returns(true, JobView::held);
        assertThat(read(List.of(job(OURS, deleting.formatted(", foregroundDeletion"))), Optional.empty())
                        .job("job")
                        .presence())
                .isEqualTo(JobView.Presence.DELETING);
    }

    @Test
    void onlyAJobWithNoOwnerIsAnOrphan() {
        assertThat(read(List.of(job("[]", "")), Optional.empty()).orphanedJobs())
                .containsExactly("job");
        assertThat(read(List.of(job("[{kind: Pipeline, uid: deleted}]", "")), Optional.empty())
                        .orphanedJobs())
                .isEmpty();
    }

    private static Observation read(List<Job> jobs, Optional<Job> lastState, Pod... pods) {
        return new ObservationReader("pipeline", List.of(pods), object -> List.of())
                .read(List.of("job"), jobs, name -> lastState, List.of());
    }

    private static Job job(String owners, String metadata) {
        return Json.convert(
                Specs.yaml(
                        "{metadata: {name: job, uid: job-uid, %s ownerReferences: %s}, spec: {parallelism: 1, completions: 1}}"
                                .formatted(metadata, owners)),
                Job.class);
    }

    private static Pod pod(String name, String owners) {
        return Json.convert(Specs.yaml("""
        metadata:
          name: %s
          creationTimestamp: '2030-01-01T00:00:00Z'
          labels: {batch.kubernetes.io/job-name: job, batch.kubernetes.io/controller-uid: job-uid}
          ownerReferences: %s
        spec: {nodeName: node}
        status: {phase: Succeeded}
        """.formatted(name, owners)), Pod.class);
    }
}
