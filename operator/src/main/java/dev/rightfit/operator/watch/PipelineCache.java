package dev.rightfit.operator.watch;

import dev.rightfit.operator.queue.Key;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The Pipelines as last seen, with the operator's own writes of their status, which the watch echoes only later. */
public final class PipelineCache {
    /** Gives nothing if the write failed. */
    private final Map<Key, CompletableFuture<Optional<PipelineResource>>> ownWrites = new ConcurrentHashMap<>();

    private final Consumer<Key> wake;
    private final Watched<PipelineResource> watched;

    PipelineCache(Watches watches, Consumer<Key> wake) {
        this.wake = wake;
        this.watched = watches.add(new Watched.Spec<>(
                PipelineResource.class,
                Watched.Filter.NONE,
                PageSize::ofPipelines,
                PipelineResource::forCache,
                pipeline -> Caches.labelKey(Key.of(pipeline)),
                this::changed,
                pipeline -> ownWrites.remove(Key.of(pipeline))));
    }

    public Optional<PipelineResource> get(Key key) {
        Optional<PipelineResource> written =
                Optional.ofNullable(ownWrites.get(key)).flatMap(write -> write.getNow(Optional.empty()));
        return watched.get(key)
                .map(seen -> written.filter(own -> version(own) > version(seen)).orElse(seen));
    }

    public Stream<PipelineResource> all() {
        return watched.all();
    }

    List<PipelineResource> withLabel(String labelKey) {
        return watched.byIndex(labelKey);
    }

    /** Makes a write that is conditional on the Pipeline's version. Its echo brings no reconcile. */
    public PipelineResource write(Key key, Supplier<PipelineResource> request) {
        CompletableFuture<Optional<PipelineResource>> write = new CompletableFuture<>();
        Optional<PipelineResource> earlier =
                Optional.ofNullable(ownWrites.put(key, write)).flatMap(CompletableFuture::join);
        try {
            PipelineResource stored = request.get();
            write.complete(Optional.of(stored.forCache()));
            return stored;
        } finally {
            write.complete(earlier);
        }
    }

    private void changed(PipelineResource pipeline) {
        Key key = Key.of(pipeline);
        CompletableFuture<Optional<PipelineResource>> write =
                ownWrites.getOrDefault(key, CompletableFuture.completedFuture(Optional.empty()));
        CompletableFuture<Void> unused = write.thenAccept(stored -> {
            long own = stored.map(PipelineCache::version).orElse(-1L);
            if (version(pipeline) >= own) {
                ownWrites.remove(key, write);
            }
            if (version(pipeline) > own) {
                wake.accept(key);
            }
        });
    }

    /** The versions of one kind are numbers that grow. */
    private static long version(PipelineResource pipeline) {
        return Long.parseLong(pipeline.getMetadata().getResourceVersion());
    }
}
