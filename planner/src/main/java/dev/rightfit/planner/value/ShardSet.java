package dev.rightfit.planner.value;

import java.util.BitSet;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable set of shard numbers, written as a Job writes its completed indexes: {@code 0-2,5}. */
public final class ShardSet {
    public static final ShardSet EMPTY = new ShardSet(new BitSet());

    private static final Pattern RANGE = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?");

    private final BitSet shards;

    private ShardSet(BitSet shards) {
        this.shards = shards;
    }

    public static ShardSet all(int count) {
        BitSet shards = new BitSet();
        shards.set(0, count);
        return new ShardSet(shards);
    }

    public static ShardSet of(IntStream shards) {
        return new ShardSet(shards.collect(BitSet::new, BitSet::set, BitSet::or));
    }

    public static ShardSet parse(@Nullable String text) {
        BitSet shards = new BitSet();
        Matcher range = RANGE.matcher(text == null ? "" : text);
        while (range.find()) {
            int first = Integer.parseInt(range.group(1));
            int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
            shards.set(first, Math.max(first, last) + 1);
        }
        return new ShardSet(shards);
    }

    public ShardSet plus(ShardSet other) {
        BitSet union = (BitSet) shards.clone();
        union.or(other.shards);
        return new ShardSet(union);
    }

    public ShardSet minus(ShardSet other) {
        BitSet rest = (BitSet) shards.clone();
        rest.andNot(other.shards);
        return new ShardSet(rest);
    }

    public boolean containsAll(ShardSet other) {
        return other.minus(this).isEmpty();
    }

    public boolean contains(int shard) {
        return shards.get(shard);
    }

    public int size() {
        return shards.cardinality();
    }

    public boolean isEmpty() {
        return shards.isEmpty();
    }

    public IntStream stream() {
        return shards.stream();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ShardSet set && shards.equals(set.shards);
    }

    @Override
    public int hashCode() {
        return shards.hashCode();
    }

    @Override
    public String toString() {
        StringJoiner ranges = new StringJoiner(",");
        int first = shards.nextSetBit(0);
        while (first >= 0) {
            int last = shards.nextClearBit(first) - 1;
            ranges.add(first == last ? Integer.toString(first) : first + "-" + last);
            first = shards.nextSetBit(last + 1);
        }
        return ranges.toString();
    }
}
