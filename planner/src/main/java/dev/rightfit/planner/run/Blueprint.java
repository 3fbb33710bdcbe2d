package dev.rightfit.planner.run;

import dev.rightfit.planner.Planner;
import dev.rightfit.planner.flatten.Scope;
import dev.rightfit.planner.json.Json;
import dev.rightfit.planner.plan.Plan;
import dev.rightfit.planner.plan.PlannedStep;
import dev.rightfit.planner.plan.ResolvedPipeline;
import dev.rightfit.planner.plan.Stage;
import dev.rightfit.planner.plan.Work;
import dev.rightfit.planner.problem.Checked;
import dev.rightfit.planner.render.JobRenderer;
import dev.rightfit.planner.render.Names;
import dev.rightfit.planner.render.Target;
import dev.rightfit.planner.sizing.StepProgress;
import dev.rightfit.planner.value.Hashes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The plan for what is left of a run, and the link between its steps and the run's records. */
final class Blueprint {
    private static final int HASH_DIGITS = 12;

    final Plan plan;
    final JobRenderer jobs;

    private final Run run;
    private final Target target;
    private final Map<String, PlannedStep> byPath = new HashMap<>();

    Blueprint(Run run, Plan plan, Work work) {
        this.run = run;
        this.plan = plan;
        this.target = run.situation.target().inRun(run.number);
        this.jobs = new JobRenderer(plan, target, work);
        plan.steps().forEach(step -> byPath.put(Names.inStatus(step.path()), step));
    }

    /** Steps of stages that have started are not fused anew. */
    static Checked<Plan> replan(Run run, ResolvedPipeline pipeline) {
        Set<StepRecord> held =
                run.started.stream().flatMap(stage -> stage.steps.stream()).collect(Collectors.toSet());
        List<StepProgress> progress = pipeline.graph().steps().stream()
                .map(step -> Objects.requireNonNull(run.steps.get(Names.inStatus(step.path()))))
                .map(step -> step.progress(held.contains(step)))
                .toList();
        return Planner.replan(pipeline, progress::get);
    }

    ResolvedPipeline pipeline() {
        return plan.pipeline();
    }

    Target target() {
        return target;
    }

    PlannedStep planned(StepRecord step) {
        return Objects.requireNonNull(byPath.get(step.path));
    }

    StepRecord recordOf(PlannedStep step) {
        return Objects.requireNonNull(run.steps.get(Names.inStatus(step.path())));
    }

    /** A stage that has started, as the spec would have it now. */
    Stage planned(StageRecord stage) {
        return new Stage(stage.steps.stream().map(this::planned).toList(), "");
    }

    /** Differs whenever starting the stage again would do anything differently. */
    String podHash(Stage stage) {
        List<String> parts = new ArrayList<>();
        parts.add(Json.canonical(Json.tree(jobs.pod(stage))));
        parts.add(Objects.toString(target.queue(), ""));
        for (PlannedStep step : stage.steps()) {
            Scope scope = step.scope();
            Stream.of(
                            step.size().shards().specified(),
                            step.flat().forward(),
                            step.resources().memoryCap(),
                            step.machineType(),
                            scope.fusion().value(),
                            scope.retries().value(),
                            scope.onOutOfMemory().value(),
                            Scope.valueOf(scope.attemptTimeout()),
                            Scope.valueOf(scope.maxConcurrentShards()))
                    .forEach(value -> parts.add(String.valueOf(value)));
            parts.add(
                    scope.podTemplate() == null
                            ? ""
                            : Json.canonical(scope.podTemplate().value()));
        }
        return Hashes.of(HASH_DIGITS, parts.toArray(String[]::new));
    }
}
