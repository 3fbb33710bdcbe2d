package dev.rightfit.engine.streaming;

import dev.rightfit.api.ApiNames;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Compares an object with what is wanted. The whole spec is ours; others may add labels and annotations. */
final class Drift {
    private Drift() {}

    /** The write that makes {@code live} as wanted, if it needs one. It takes {@code wanted} over. */
    static Optional<PoolAction> repair(HasMetadata wanted, @Nullable HasMetadata live) {
        Seal seal = new Seal(wanted);
        if (live == null) {
            return Optional.of(new PoolAction.Create(wanted, seal));
        }
        ObjectMeta metadata = laidOver(live.getMetadata(), wanted.getMetadata());
        boolean intact = seal.isIntactOn(live)
                && metadata.getLabels().equals(live.getMetadata().getLabels())
                && metadata.getAnnotations().equals(live.getMetadata().getAnnotations());
        if (wanted instanceof Deployment next && live instanceof Deployment now) {
            intact &= next.getSpec().getReplicas().equals(now.getSpec().getReplicas());
            keepRestart(now, next);
        }
        if (intact || live.isMarkedForDeletion()) {
            return Optional.empty();
        }
        wanted.setMetadata(metadata);
        return Optional.of(new PoolAction.Replace(wanted, seal));
    }

    private static ObjectMeta laidOver(ObjectMeta live, ObjectMeta wanted) {
        ObjectMeta metadata =
                new ObjectMetaBuilder(live).withManagedFields(List.of()).build();
        metadata.getLabels().putAll(wanted.getLabels());
        metadata.getAnnotations()
                .keySet()
                .removeIf(key -> key.startsWith(ApiNames.GROUP + "/") && !key.equals(Seal.ANNOTATION));
        metadata.getAnnotations().putAll(wanted.getAnnotations());
        return metadata;
    }

    private static void keepRestart(Deployment live, Deployment wanted) {
        String time =
                live.getSpec().getTemplate().getMetadata().getAnnotations().get(Seal.RESTARTED_AT);
        if (time != null) {
            wanted.getSpec().getTemplate().getMetadata().getAnnotations().put(Seal.RESTARTED_AT, time);
        }
    }
}
