package io.gptree.server;

import io.gptree.format.FieldType;
import io.gptree.format.value.IsoTime;
import io.gptree.reader.FeatureCursor;
import io.gptree.reader.Field;
import io.gptree.reader.Filter;
import io.gptree.reader.GpTree;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The field that says when a collection's features are, and times as RFC 3339 spells them. One with no offset is in UTC. */
final class Times {
    /** Splits a time into its pieces, so that its digits and its offset stay as they were written. */
    private static final Pattern STORED =
            Pattern.compile("(.+?-\\d\\d-\\d\\d)(?:[T ](\\d\\d:\\d\\d)(:[\\d.]+)?(?:Z|([-+]\\d\\d):?(\\d\\d)?)?)?");

    private final GpTree index;
    private final @Nullable Field field;
    private @Nullable List<String> extent;

    /** Takes the field that the user has named, which counts if the index has it. */
    Times(GpTree index, @Nullable String named) {
        this.index = index;
        List<Field> times = index.fields().stream()
                .map(index::field)
                .filter(one -> one.type().map(type -> type.kind().isTime()).orElse(false))
                .toList();
        this.field = times.stream()
                .filter(one -> times.size() == 1 || one.name().equals(named))
                .findFirst()
                .orElse(null);
    }

    boolean isIn(String name) {
        return field != null && field.name().equals(name);
    }

    static String asRfc3339(String stored) {
        Matcher time = STORED.matcher(stored);
        return !time.matches()
                ? stored
                : time.group(1) + "T" + Objects.requireNonNullElse(time.group(2), "00:00")
                        + Objects.requireNonNullElse(time.group(3), ":00")
                        + (time.group(4) == null
                                ? "Z"
                                : time.group(4) + ":" + Objects.requireNonNullElse(time.group(5), "00"));
    }

    /** The first and the last, or nothing. It reads the whole field, once. */
    synchronized List<String> extent() {
        if (extent == null) {
            extent = field == null ? List.of() : survey(field);
        }
        return extent;
    }

    private List<String> survey(Field times) {
        IsoTime time = new IsoTime();
        Instant first = Instant.MAX;
        Instant last = Instant.MIN;
        try (FeatureCursor all = index.featuresInFileOrder()) {
            while (all.next()) {
                if (all.property(times) instanceof String text && time.parse(text, true)) {
                    Instant instant = time.instant();
                    first = instant.isBefore(first) ? instant : first;
                    last = instant.isAfter(last) ? instant : last;
                }
            }
        }
        return first.isAfter(last)
                ? List.of()
                : List.of(first.toString(), (isOfDays() ? last.plusSeconds(86_399) : last).toString());
    }

    private boolean isOfDays() {
        return field != null && field.type().orElseThrow().kind() == FieldType.Kind.DATE;
    }

    /**
     * What passes a {@code datetime}, or null if all do. A day stands for all of itself, and the standard has a feature with no time match any.
     *
     * @throws DateTimeException unless it is a time, or two in order with a slash between, of which one may be open
     */
    @Nullable
    Filter within(String datetime) {
        String[] ends = datetime.replace(' ', '+').split("/", 2);
        String end = ends[ends.length - 1];
        Instant from = instantOf(ends[0], LocalTime.MIN);
        Instant to = instantOf(end, LocalTime.MAX);
        if (from == null ? to == null : to != null && from.isAfter(to)) {
            throw new DateTimeException(datetime);
        } else if (field == null) {
            return null;
        }
        Filter between = Filter.in(field.name(), List.of()).negate();
        if (from != null) {
            between = between.and(Filter.atLeast(field.name(), isOfDays() ? from.truncatedTo(ChronoUnit.DAYS) : from));
        }
        return (to == null ? between : between.and(Filter.atMost(field.name(), to))).or(Filter.isNull(field.name()));
    }

    /** Takes the time of day that a day alone stands for. */
    private static @Nullable Instant instantOf(String text, LocalTime ofDay) {
        if (text.isEmpty() || text.equals("..")) {
            return null;
        }
        IsoTime time = new IsoTime();
        String toNanos = text.toUpperCase(Locale.ROOT).replaceFirst("(\\.\\d{9})\\d+", "$1");
        if (!time.parse(toNanos, false) || time.kind() == FieldType.Kind.TIMESTAMP) {
            throw new DateTimeException(text);
        }
        return time.instant().plusNanos(time.kind() == FieldType.Kind.DATE ? ofDay.toNanoOfDay() : 0);
    }
}
