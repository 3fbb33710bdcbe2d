package dev.rightfit.operator.watch;

import dev.rightfit.api.ApiNames;
import dev.rightfit.operator.queue.Key;
import dev.rightfit.planner.render.Names;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.KubernetesResourceList;
import io.fabric8.kubernetes.api.model.ListOptions;
import io.fabric8.kubernetes.client.dsl.NonNamespaceOperation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Lists from the API server itself, a page at a time. */
public final class Pages {
    private Pages() {}

    public static <R extends HasMetadata, L extends KubernetesResourceList<R>> List<R> labelled(
            Class<R> type, NonNamespaceOperation<R, L, ?> kind, Key pipeline, UnaryOperator<R> trim) {
        ListOptions options = new ListOptions();
        options.setLabelSelector(ApiNames.PIPELINE_LABEL + "=" + Names.labelValue(pipeline.name()));
        options.setLimit(PageSize.of(type).next());
        List<R> all = new ArrayList<>();
        do {
            L page = kind.list(options);
            page.getItems().forEach(item -> all.add(trim.apply(item)));
            options.setContinue(page.getMetadata().getContinue());
        } while (options.getContinue() != null && !options.getContinue().isEmpty());
        return all;
    }
}
