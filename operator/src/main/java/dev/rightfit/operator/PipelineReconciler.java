package dev.rightfit.operator;

import dev.rightfit.operator.batch.BatchReconciler;
import dev.rightfit.operator.pools.PoolReconciler;
import dev.rightfit.operator.report.Pass;
import dev.rightfit.operator.report.PipelineMetrics;
import dev.rightfit.operator.report.Reporter;
import dev.rightfit.operator.watch.Caches;
import dev.rightfit.operator.watch.PipelineResource;
import dev.rightfit.planner.Planner;
import dev.rightfit.planner.plan.Overrides;
import dev.rightfit.planner.plan.Plan;
import dev.rightfit.planner.problem.Checked;
import dev.rightfit.planner.render.Target;
import dev.rightfit.planner.settings.Settings;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import io.javaoperatorsdk.operator.api.reconciler.EventSourceContext;
import io.javaoperatorsdk.operator.api.reconciler.Reconciler;
import io.javaoperatorsdk.operator.api.reconciler.UpdateControl;
import io.javaoperatorsdk.operator.processing.event.source.EventSource;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Plans a Pipeline and hands it to the reconciler of its mode. */
final class PipelineReconciler implements Reconciler<PipelineResource> {
    private final KubernetesClient client;
    private final Settings settings;
    private final MeterRegistry registry;
    private final Clock clock;

    private record Parts(Caches caches, Reporter reporter, BatchReconciler batch, PoolReconciler pools) {}

    private @Nullable Parts parts;

    PipelineReconciler(KubernetesClient client, Settings settings, MeterRegistry registry, Clock clock) {
        this.client = client;
        this.settings = settings;
        this.registry = registry;
        this.clock = clock;
    }

    @Override
    public List<EventSource<?, PipelineResource>> prepareEventSources(EventSourceContext<PipelineResource> context) {
        Caches caches = new Caches(context, clock);
        Reporter reporter = new Reporter(client, new PipelineMetrics(registry, caches::pipelines), clock);
        parts = new Parts(
                caches, reporter, new BatchReconciler(client, caches, clock), new PoolReconciler(client, caches));
        return caches.sources();
    }

    @Override
    public UpdateControl<PipelineResource> reconcile(PipelineResource pipeline, Context<PipelineResource> context) {
        Parts all = Objects.requireNonNull(parts);
        Checked<Plan> plan = Planner.plan(pipeline.writtenSpec(), settings, Overrides.NONE);
        Target target = pipeline.target().withDefaultLimits(all.caches().defaultLimits(pipeline));
        Pass pass = all.reporter().begin(pipeline, context);
        try {
            // As written, since an invalid spec has no plan to tell.
            if ("Streaming".equals(pipeline.writtenSpec().path("mode").textValue())) {
                all.pools().reconcile(pass, plan, target);
            } else {
                all.batch().reconcile(pass, plan, target);
            }
        } finally {
            pass.announce();
        }
        UpdateControl<PipelineResource> control = UpdateControl.noUpdate();
        return pass.delayUntilNext().map(control::rescheduleAfter).orElse(control);
    }
}
