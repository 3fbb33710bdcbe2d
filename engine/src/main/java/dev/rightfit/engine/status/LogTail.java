package dev.rightfit.engine.status;

import dev.rightfit.planner.problem.Excerpt;
import java.util.List;
import java.util.regex.Pattern;

/** The end of a step's log, fit for a status. */
public final class LogTail {
    public static final int BYTES = 1500;

    private static final int LINES = 10;
    private static final Pattern UNPRINTABLE = Pattern.compile("\u001b\\[[0-9;?]*[A-Za-z]|[\\p{Cc}&&[^\n\t]]");

    private LogTail() {}

    /** What to append to the sentence about a failure; nothing for an empty log. */
    public static String of(String log) {
        List<String> lines = log.lines()
                .map(line -> UNPRINTABLE.matcher(line).replaceAll("").stripTrailing())
                .filter(line -> !line.isEmpty())
                .toList();
        String tail = String.join("\n", lines.subList(Math.max(0, lines.size() - LINES), lines.size()));
        return tail.isEmpty() ? "" : ". Its log ends:\n" + Excerpt.tail(tail, BYTES);
    }
}
