package dev.rightfit.planner.render;

import dev.rightfit.api.ApiNames;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.Quantity;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The Pipeline for which objects are made, and what its namespace imposes.
 *
 * @param uid null offline, where objects have no owner
 * @param queue its Kueue queue
 * @param workspaceClaim the name of its templated workspace
 * @param defaultLimits the limits that LimitRanges give a container that states none, by resource
 */
public record Target(
        String name,
        @Nullable String namespace,
        @Nullable String uid,
        @Nullable String queue,
        String workspaceClaim,
        Map<String, Quantity> defaultLimits) {

    /** The first run of a Pipeline with this metadata, in a namespace with no LimitRange. */
    public static Target of(String name, @Nullable String namespace, @Nullable String uid, Map<String, String> labels) {
        return new Target(
                name,
                namespace,
                uid,
                labels.get(ApiNames.KUEUE_QUEUE_LABEL),
                Names.workspaceClaim(name, uid, 1),
                Map.of());
    }

    public Target withWorkspaceClaim(String claim) {
        return new Target(name, namespace, uid, queue, claim, defaultLimits);
    }

    public Target withDefaultLimits(Map<String, Quantity> limits) {
        return new Target(name, namespace, uid, queue, workspaceClaim, limits);
    }

    /** The metadata of an object that the Pipeline owns. */
    public ObjectMeta metadataOf(String objectName, Map<String, String> furtherLabels) {
        ObjectMeta metadata = new ObjectMeta();
        metadata.setName(objectName);
        metadata.setNamespace(namespace);
        metadata.getLabels().putAll(furtherLabels);
        metadata.getLabels().put(ApiNames.PIPELINE_LABEL, Names.labelValue(name));
        if (uid != null) {
            metadata.getOwnerReferences().add(asOwner());
        }
        return metadata;
    }

    /** The same for an object that the operator can make again, and that a backup should therefore leave out. */
    ObjectMeta workloadMetadataOf(String objectName, Map<String, String> furtherLabels) {
        ObjectMeta metadata = metadataOf(objectName, furtherLabels);
        if (uid != null) {
            metadata.getLabels().put(Names.EXCLUDE_FROM_BACKUP_LABEL, "true");
        }
        return metadata;
    }

    public OwnerReference asOwner() {
        return new OwnerReference(ApiNames.API_VERSION, true, true, ApiNames.KIND, name, uid);
    }
}
