package dev.rightfit.e2e.harness;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The operator's writes in one namespace as they happen, read from the log of a cluster made by e2e/cluster. */
public final class AuditTail {
    private final Sandbox sandbox;
    private long position = Audit.log().toFile().length();

    public AuditTail(Sandbox sandbox) {
        this.sandbox = sandbox;
    }

    /** Those since the last call, in the form of {@link Audit#writesIn}. */
    public List<String> next() {
        try (var log = new RandomAccessFile(Audit.log().toFile(), "r")) {
            long length = log.length();
            if (length < position) {
                // The API server has begun a new file.
                position = 0;
            }
            byte[] added = new byte[(int) (length - position)];
            log.seek(position);
            log.readFully(added);
            String text = new String(added, StandardCharsets.ISO_8859_1);
            String wholeLines = text.substring(0, text.lastIndexOf('\n') + 1);
            position += wholeLines.length();
            return wholeLines
                    .lines()
                    .filter(line -> Audit.isIn(sandbox, line))
                    .map(Yaml::parse)
                    .map(Audit::summary)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
