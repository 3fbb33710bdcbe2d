package dev.rightfit.planner.accelerator;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What an {@code accelerator} hint asks for.
 *
 * @param types the acceptable models, best first; none means any GPU
 * @param count zero for {@code none}
 * @param driver the driver version: null if not asked for, empty for the default version
 * @param otherOptions options that have no effect here, sorted
 */
public record Accelerator(
        List<AcceleratorType> types,
        int count,
        @Nullable String machineType,
        @Nullable String driver,
        List<String> otherOptions) {
    public static final int MOST_DEVICES = 1_000_000;
    public static final Accelerator NONE = new Accelerator(List.of(), 0, null, null, List.of());

    public Accelerator withCount(int newCount) {
        return new Accelerator(types, newCount, machineType, driver, otherOptions);
    }

    public String typeNames() {
        return types.stream().map(AcceleratorType::name).collect(Collectors.joining("|"));
    }

    /** Such as {@code 2 nvidia-l4} or {@code 1 gpu}. */
    @Override
    public String toString() {
        return count == 0 ? "none" : count + " " + (types.isEmpty() ? "gpu" : typeNames());
    }
}
