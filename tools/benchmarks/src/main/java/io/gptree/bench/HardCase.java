package io.gptree.bench;

import io.gptree.reader.Relation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * One question, put to one data set with one set of queries.
 *
 * @param raced whether JTS is timed too, and not only compared
 */
record HardCase(String data, String queries, String question, boolean raced) {
    /** INTERSECTS comes first. */
    static final List<String> RELATIONS = Stream.of(Relation.values())
            .map(relation -> relation.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();

    static final List<String> RELATION_DATA = List.of("countries", "islands", "buildings");
    static final List<String> RELATION_QUERIES =
            List.of("circle", "small", "large", "europe", "world", "world-outline");
    static final List<String> RINGS = List.of("holes-in-rows", "holes-shuffled", "members-in-rows", "members-shuffled");
    static final List<String> OVERLAPPING = List.of(
            "zones-5000",
            "zones-50000",
            "scenes-20000",
            "scenes-200000",
            "squares-20000",
            "squares-200000",
            "tracks-1000",
            "tracks-10000",
            "flights-5000",
            "flights-50000");
    static final List<HardCase> BORDERS = List.of(
            new HardCase("countries", "chile", "", true),
            new HardCase("countries", "germany", "", true),
            new HardCase("pair-4000", "first", "", true),
            new HardCase("pair-40000", "first", "", true));

    /** A case, and the easy one that it is measured against. */
    record Pair(String label, HardCase hard, HardCase easy) {}

    static List<Pair> pairs() {
        List<Pair> pairs = new ArrayList<>();
        BiConsumer<String, String> add = (label, words) -> {
            String[] word = words.split(" ", -1);
            pairs.add(new Pair(
                    label,
                    new HardCase(word[0], word[1], word[2], false),
                    new HardCase(word[0], word[3], word[4], false)));
        };
        add.accept("CONTAINS a 1 km circle, on countries; INTERSECTS", "countries circle contains circle intersects");
        add.accept(
                "CONTAINS a vertex of Russia's coast; INTERSECTS",
                "countries border-vertex contains border-vertex intersects");
        add.accept(
                "10 nearest, beside 1 M points at one place; listing them", "same-1000000 beside knn:10 on intersects");
        add.accept(
                "10 nearest to a box round 1 M points; listing them", "madrid-1000000 europe knn:10 europe intersects");
        add.accept(
                "10 nearest of 1 M round Madrid, from 440000,4470000; from Madrid",
                "madrid-1000000 projected knn:10 usual knn:10");
        add.accept(
                "The same in metres, from Wellington; from Madrid",
                "madrid-1000000 wellington knn-metres:10 usual knn-metres:10");
        // At these lines' latitudes and headings, so many degrees hold about as much as so many metres.
        add.accept(
                "Places within 20 km of a 4,000 km line; planar",
                "places long-line metres:20000 long-line distance:0.19");
        add.accept("Roads within 20 km of it; planar", "roads long-line metres:20000 long-line distance:0.19");
        add.accept("Roads within 500 m of it; planar", "roads long-line metres:500 long-line distance:0.0048");
        return pairs;
    }

    /** Each is asked every relation, as the borders are. */
    static List<HardCase> relations() {
        return RELATION_DATA.stream()
                .flatMap(data -> RELATION_QUERIES.stream().map(queries -> new HardCase(data, queries, "", false)))
                .toList();
    }

    static List<HardCase> races() {
        return Stream.concat(
                        RINGS.stream().map(rings -> new HardCase("scatter-100000", rings, "intersects", true)),
                        Stream.of("places", "roads")
                                .flatMap(data -> Stream.of("distance:0.01", "distance:0.1")
                                        .map(question -> new HardCase(data, "multi-point", question, true))))
                .toList();
    }

    static List<HardCase> all() {
        Set<HardCase> all = new LinkedHashSet<>();
        for (HardCase hard : Lists.concat(relations(), BORDERS)) {
            RELATIONS.forEach(relation -> all.add(hard.asking(relation)));
        }
        pairs().forEach(pair -> Collections.addAll(all, pair.easy, pair.hard));
        all.addAll(races());
        for (String data : OVERLAPPING) {
            all.add(new HardCase(data, "points", "intersects", true));
            all.add(new HardCase(data, "outlines", "intersects", true));
        }
        return List.copyOf(all);
    }

    HardCase asking(String other) {
        return new HardCase(data, queries, other, raced);
    }

    String key() {
        return "hard/" + data + "/" + queries + "/" + question;
    }
}
