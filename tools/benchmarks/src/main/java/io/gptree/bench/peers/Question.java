package io.gptree.bench.peers;

import io.gptree.reader.GpTree;
import io.gptree.reader.Query;
import io.gptree.reader.Relation;
import java.util.Locale;

/** What a hard case asks of each geometry: a relation's name, {@code knn:K}, {@code knn-metres:K}, {@code distance:D} or {@code metres:D}. */
public record Question(String text) {
    public String kind() {
        return text.split(":", -1)[0];
    }

    public double parameter() {
        return Double.parseDouble(text.split(":", -1)[1]);
    }

    public Relation relation() {
        return Relation.valueOf(text.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    public Answering answeredBy(GpTree index) {
        if (!text.contains(":")) {
            Relation relation = relation();
            return query -> index.range(query, relation);
        }
        double parameter = parameter();
        return switch (kind()) {
            case "knn" -> query -> index.ids(Query.nearest(query, (int) parameter));
            case "knn-metres" -> query -> index.ids(Query.nearestInMetres(query, (int) parameter));
            case "distance" -> query -> index.withinDistance(query, parameter);
            default -> query -> index.withinMetres(query, parameter);
        };
    }
}
