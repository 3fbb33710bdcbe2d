package dev.rightfit.planner.render;

import dev.rightfit.api.ApiNames;
import dev.rightfit.planner.flatten.Scope;
import dev.rightfit.planner.plan.Plan;
import dev.rightfit.planner.plan.Stage;
import dev.rightfit.planner.plan.Work;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobSpec;
import io.fabric8.kubernetes.api.model.batch.v1.PodFailurePolicy;
import io.fabric8.kubernetes.api.model.batch.v1.PodFailurePolicyRule;
import io.fabric8.kubernetes.api.model.batch.v1.PodFailurePolicyRuleBuilder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the Indexed Job of a stage. */
public final class JobRenderer {
    private static final int KILLED = 137;

    private final Plan plan;
    private final Target target;
    private final Work work;
    private final PodRenderer pods;

    public JobRenderer(Plan plan, Target target, Work work) {
        this.plan = plan;
        this.target = target;
        this.work = work;
        this.pods = new PodRenderer(plan, target);
    }

    public String nameOf(Stage stage, long attempt) {
        return Names.job(target, plan.pipeline().runId(), stage.name(), workOf(stage), attempt);
    }

    public Job render(Stage stage, String name, int concurrency, int retries) {
        ObjectMeta metadata =
                target.workloadMetadataOf(name, Map.of(ApiNames.STAGE_LABEL, Names.labelValue(stage.name())));
        metadata.getAnnotations().put(Names.WORK_ANNOTATION, workOf(stage));
        JobSpec spec = new JobSpec();
        if (target.queue() != null) {
            metadata.getLabels().put(ApiNames.KUEUE_QUEUE_LABEL, target.queue());
        }
        spec.setCompletionMode("Indexed");
        spec.setCompletions(stage.shards());
        spec.setParallelism(concurrency);
        spec.setBackoffLimitPerIndex(retries);
        spec.setTemplate(pod(stage));
        spec.setPodFailurePolicy(failurePolicy(stage, spec.getTemplate().getSpec()));
        return new Job("batch/v1", "Job", metadata, spec, null);
    }

    public PodTemplateSpec pod(Stage stage) {
        PodTemplateSpec template = pods.render(stage);
        Duration timeout = Scope.valueOf(stage.first().scope().attemptTimeout());
        template.getSpec().setRestartPolicy("Never");
        template.getSpec().setActiveDeadlineSeconds(timeout == null ? null : timeout.toSeconds());
        return template;
    }

    private String workOf(Stage stage) {
        return stage.steps().stream().map(step -> work.of(step.flat())).collect(Collectors.joining(","));
    }

    private static PodFailurePolicy failurePolicy(Stage stage, PodSpec pod) {
        List<PodFailurePolicyRule> rules = new ArrayList<>();
        rules.add(new PodFailurePolicyRuleBuilder()
                .withAction("Ignore")
                .addNewOnPodCondition("True", "DisruptionTarget")
                .build());
        if (stage.first().scope().grows()) {
            // A Job would retry a killed shard at the size that was too small. The operator retries it instead.
            List<Container> all = Stream.concat(pod.getInitContainers().stream(), pod.getContainers().stream())
                    .toList();
            for (Container step : all.subList(all.size() - stage.steps().size(), all.size())) {
                rules.add(new PodFailurePolicyRuleBuilder()
                        .withAction("FailIndex")
                        .withNewOnExitCodes()
                        .withContainerName(step.getName())
                        .withOperator("In")
                        .withValues(KILLED)
                        .endOnExitCodes()
                        .build());
            }
        }
        return new PodFailurePolicy(rules);
    }
}
