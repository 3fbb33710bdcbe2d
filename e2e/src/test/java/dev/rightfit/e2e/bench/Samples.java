package dev.rightfit.e2e.bench;

import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** One quantity, as several runs found it. */
record Samples(List<Double> sorted) {
    static <T> Samples of(List<T> runs, ToDoubleFunction<T> quantity) {
        return new Samples(runs.stream().mapToDouble(quantity).sorted().boxed().toList());
    }

    static Samples of(List<Double> runs) {
        return of(runs, Double::doubleValue);
    }

    double median() {
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    /** Such as {@code 6.30 s (6.10–6.90)}. */
    String format(String unit) {
        String least = digits(sorted.get(0));
        String most = digits(sorted.get(sorted.size() - 1));
        return (digits(median()) + " " + unit).strip() + (least.equals(most) ? "" : " (" + least + "–" + most + ")");
    }

    static String digits(double value) {
        if (Double.isInfinite(value)) {
            return "∞";
        }
        int decimals = value == Math.rint(value) || value >= 100 ? 0 : value >= 10 ? 1 : 2;
        return String.format(Locale.ROOT, "%." + decimals + "f", value);
    }
}
