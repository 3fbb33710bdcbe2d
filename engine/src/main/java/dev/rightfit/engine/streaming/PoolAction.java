package dev.rightfit.engine.streaming;

import dev.rightfit.api.ApiNames;
import dev.rightfit.engine.Action;
import dev.rightfit.engine.WriteResult;
import dev.rightfit.engine.run.CommonAction;
import io.fabric8.kubernetes.api.model.HasMetadata;
import org.jspecify.annotations.Nullable;

/** The writes of a Streaming run. A pool's Deployment and its autoscaler have one name, and so are one subject. */
public sealed interface PoolAction extends Action<PoolAction.Handler> {

    interface Handler extends CommonAction.Handler {
        /** Afterwards the object has the seal, over its spec as the API server made it. */
        WriteResult create(HasMetadata object, Seal seal);

        /** Likewise. It must be refused unless the object's resource version is the current one. */
        WriteResult replace(HasMetadata object, Seal seal);

        WriteResult delete(HasMetadata object);

        /** {@code resume} is the new value of {@link Scale#RESUME_ANNOTATION}, or null to remove that. */
        WriteResult scale(String deployment, int replicas, @Nullable String resume);

        WriteResult liftGate(String pod);
    }

    record Create(HasMetadata object, Seal seal) implements PoolAction {
        @Override
        public String subject() {
            return object.getMetadata().getName();
        }

        @Override
        public WriteResult applyTo(Handler handler) {
            return handler.create(object, seal);
        }
    }

    /** The object has the resource version that was seen, so it overwrites nothing newer, such as a replica count. */
    record Replace(HasMetadata object, Seal seal) implements PoolAction {
        @Override
        public String subject() {
            return object.getMetadata().getName();
        }

        @Override
        public WriteResult applyTo(Handler handler) {
            return handler.replace(object, seal);
        }
    }

    record Delete(HasMetadata object) implements PoolAction {
        @Override
        public String subject() {
            return object.getMetadata().getName();
        }

        @Override
        public WriteResult applyTo(Handler handler) {
            return handler.delete(object);
        }
    }

    /** Suspends or resumes a Deployment while there is no valid spec to render it from. */
    record Scale(String subject, int replicas, @Nullable String resume) implements PoolAction {
        /** On the Deployment of a suspended pool: the count to go back to. */
        public static final String RESUME_ANNOTATION = ApiNames.GROUP + "/resume-replicas";

        @Override
        public WriteResult applyTo(Handler handler) {
            return handler.scale(subject, replicas, resume);
        }
    }

    /** Lets the pod of this name pass the gate of maxAccelerators. */
    record LiftGate(String subject) implements PoolAction {
        @Override
        public WriteResult applyTo(Handler handler) {
            return handler.liftGate(subject);
        }
    }
}
