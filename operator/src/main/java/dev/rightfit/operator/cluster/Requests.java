package dev.rightfit.operator.cluster;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rightfit.engine.WriteResult;
import dev.rightfit.operator.queue.Key;
import dev.rightfit.operator.watch.Pages;
import dev.rightfit.planner.render.Names;
import io.fabric8.kubernetes.api.model.DeletionPropagation;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Reads and writes the objects of one namespace by kind and name. */
final class Requests {
    private final KubernetesClient client;
    private final String namespace;

    Requests(KubernetesClient client, String namespace) {
        this.client = client;
        this.namespace = namespace;
    }

    <R extends HasMetadata> Optional<R> get(Class<R> kind, String name) {
        return Optional.ofNullable(
                client.resources(kind).inNamespace(namespace).withName(name).get());
    }

    /** The objects with a Pipeline's label, and those with these names, which may have lost it. */
    <R extends HasMetadata> List<R> list(Class<R> kind, Key pipeline, Collection<String> names, UnaryOperator<R> trim) {
        List<R> all =
                new ArrayList<>(Pages.labelled(kind, client.resources(kind).inNamespace(namespace), pipeline, trim));
        Set<String> listed =
                all.stream().map(object -> object.getMetadata().getName()).collect(Collectors.toSet());
        names.stream()
                .filter(name -> !listed.contains(name))
                .forEach(name -> get(kind, name).map(trim).ifPresent(all::add));
        return all;
    }

    /** {@code blank} gives the kind. With it, the client does not read the object before it writes. */
    <R extends HasMetadata> Resource<R> named(R blank, String name) {
        blank.setMetadata(new ObjectMeta());
        blank.getMetadata().setNamespace(namespace);
        blank.getMetadata().setName(name);
        return client.resource(blank);
    }

    WriteResult patch(HasMetadata blank, String name, PatchType type, Consumer<ObjectNode> fill) {
        ObjectNode patch = JsonNodeFactory.instance.objectNode();
        fill.accept(patch);
        return ApiErrors.attempt(() -> named(blank, name).patch(PatchContext.of(type), patch.toString()));
    }

    WriteResult delete(HasMetadata blank, String name, DeletionPropagation propagation) {
        return ApiErrors.attempt(
                () -> named(blank, name).withPropagationPolicy(propagation).delete());
    }

    /** A strategic merge leaves the finalizers of others alone. */
    WriteResult setHeld(String job, boolean held) {
        return patch(
                new Job(),
                job,
                PatchType.STRATEGIC_MERGE,
                patch -> patch.putObject("metadata")
                        .putArray(held ? "finalizers" : "$deleteFromPrimitiveList/finalizers")
                        .add(Names.UNRECORDED_FINALIZER));
    }
}
