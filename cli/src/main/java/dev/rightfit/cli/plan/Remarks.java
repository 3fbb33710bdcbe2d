package dev.rightfit.cli.plan;

import dev.rightfit.cli.input.Locator;
import dev.rightfit.cli.term.Text;
import dev.rightfit.planner.plan.Explanation;
import java.util.ArrayList;
import java.util.List;

/** What explain and the plan's page say of a value beyond its origin: how it came about, and what it beat. */
final class Remarks {
    private Remarks() {}

    static List<String> on(Explanation value, Locator locator) {
        List<String> remarks = new ArrayList<>();
        String note = value.note();
        if (note != null) {
            remarks.add(note);
        }
        value.others().stream()
                .distinct()
                .forEach(other -> remarks.add((value.isCombined() ? "with " : "beats ")
                        + Text.shortened(other.text(), 80) + " from " + locator.describe(other.place())));
        return remarks;
    }
}
