package dev.rightfit.cli.term;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where results go. Unlike a plain {@link PrintWriter}, it can tell why a write failed. */
public final class Output extends PrintWriter {
    private final Recorder recorder;

    public Output(Writer target) {
        this(new Recorder(target));
    }

    private Output(Recorder recorder) {
        super(recorder, true);
        this.recorder = recorder;
    }

    /** Flushes, and says why results were lost. A reader that has seen enough, as {@code head} does, lost none. */
    public Optional<String> fault() {
        flush();
        return Optional.ofNullable(recorder.failure)
                .map(failure -> Objects.toString(failure.getMessage(), failure.toString()))
                .filter(words -> !meansClosedPipe(words));
    }

    /** Java gives no error number, and the words depend on the locale, so this breaks a pipe of its own to compare. */
    private static boolean meansClosedPipe(String words) {
        try {
            Pipe pipe = Pipe.open();
            pipe.source().close();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                sink.write(ByteBuffer.allocate(1));
            }
            return false;
        } catch (IOException closedPipe) {
            return words.equals(closedPipe.getMessage());
        }
    }

    /** Writes nothing after the first failure, so that what was written has no gap. */
    private static final class Recorder extends Writer {
        private final Writer target;
        volatile @Nullable IOException failure;

        private interface Call {
            void run() throws IOException;
        }

        Recorder(Writer target) {
            this.target = target;
        }

        @Override
        public void write(char[] text, int offset, int length) throws IOException {
            attempt(() -> target.write(text, offset, length));
        }

        @Override
        public void flush() throws IOException {
            attempt(target::flush);
        }

        @Override
        public void close() throws IOException {
            attempt(target::close);
        }

        private void attempt(Call call) throws IOException {
            if (failure == null) {
                try {
                    call.run();
                } catch (IOException e) {
                    failure = e;
                    throw e;
                }
            }
        }
    }
}
