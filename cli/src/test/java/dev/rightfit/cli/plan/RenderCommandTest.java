package dev.rightfit.cli.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rightfit.cli.Cli;
import dev.rightfit.cli.CliProcess;
import dev.rightfit.cli.yaml.JsonWriter;
import dev.rightfit.planner.json.Json;
import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RenderCommandTest {
    private static final int STEPS = 300;
    private static final int VARIABLES = 100;

    /** The text is 60 MB, and the heap 48 MB. */
    @ParameterizedTest
    @CsvSource({"yaml,Batch", "json,Streaming"})
    void theOutputMayBeLargerThanTheHeap(String format, String mode, @TempDir Path folder) throws Exception {
        String value = "inherited".repeat(222);
        String spec = "mode: " + mode + "\norder: Parallel\nsteps:\n" + items(STEPS, "{name: s%d}") + "env:\n"
                + items(VARIABLES, "{name: V%d, value: " + value + "}");
        Path file = Files.writeString(folder.resolve("wide.yaml"), Cli.pipeline(spec));

        Process render =
                CliProcess.of("48m", "render", file.toString(), "-o", format).start();

        try (BufferedReader out = render.inputReader(UTF_8)) {
            long values = out.lines().filter(line -> line.contains(value)).count();
            String err = new String(render.getErrorStream().readAllBytes(), UTF_8);
            assertThat(render.waitFor()).as(err).isZero();
            assertThat(values).isEqualTo(STEPS * VARIABLES);
        }
    }

    @Test
    void aStreamedListIsLaidOutLikeAWholeOne() {
        String streamed = Cli.run("render", Cli.EXAMPLE, "-o", "json").succeeded();

        assertThat(streamed).isEqualTo(JsonWriter.format(Json.parseOrMissing(streamed)));
    }

    private static String items(int count, String item) {
        return IntStream.range(0, count)
                .mapToObj(i -> "- " + item.formatted(i) + "\n")
                .collect(joining());
    }
}
