package dev.rightfit.e2e.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rightfit.planner.Planner;
import dev.rightfit.planner.plan.Overrides;
import dev.rightfit.planner.plan.Plan;
import dev.rightfit.planner.settings.Settings;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** From a spec's tree to its plan, warm, with the collector and the compiler that the operator runs on. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Fork(
        value = 1,
        jvmArgs = {"-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"})
public class Planning {
    @Param
    public Shape shape;

    @Param({"100", "1000"})
    public int steps;

    private final Settings settings = Settings.defaults();
    private JsonNode spec;

    @Setup
    public void writeSpec() {
        spec = shape.spec(steps);
    }

    @Benchmark
    public Plan plan() {
        return Planner.plan(spec, settings, Overrides.NONE).orThrow();
    }

    static void measure(Report report) throws RunnerException {
        for (Shape shape : Shape.values()) {
            report.add(Row.of("planning 1,000 steps " + shape.words, "ms", millis(shape, 1_000, report.runs()))
                    .beside("100 steps", millis(shape, 100, report.runs()))
                    .atMost(50)
                    .ratioAtMost(12));
        }
    }

    private static Samples millis(Shape shape, int steps, int runs) throws RunnerException {
        var options = new OptionsBuilder()
                .include(Planning.class.getName())
                .param("shape", shape.name())
                .param("steps", String.valueOf(steps))
                .measurementIterations(runs)
                .measurementTime(TimeValue.seconds(1))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();
        return Samples.of(
                List.copyOf(
                        new Runner(options).runSingle().getAggregatedResult().getIterationResults()),
                iteration -> iteration.getPrimaryResult().getScore());
    }
}
