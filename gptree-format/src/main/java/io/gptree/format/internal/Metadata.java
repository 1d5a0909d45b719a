package io.gptree.format.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gptree.format.internal.storage.Region;
import io.gptree.format.internal.storage.Sink;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The texts of a file: its coordinate system, empty where unknown, the names of the fields, and the user's own pairs.
 * Stored as three lists of strings; a list is a count (4), and a string is a length (4) and UTF-8.
 */
public record Metadata(String crs, List<String> fields, Map<String, String> user) {
    /** The number of a field, named exactly if possible and otherwise in any case. -1 if none fits, or several do. */
    public static int find(String name, List<String> fields) {
        int found = fields.indexOf(name);
        if (found < 0) {
            int[] alike = IntStream.range(0, fields.size())
                    .filter(field -> fields.get(field).equalsIgnoreCase(name))
                    .toArray();
            return alike.length == 1 ? alike[0] : -1;
        }
        return found;
    }

    public void write(Sink out) throws IOException {
        List<String> pairs = new ArrayList<>();
        new TreeMap<>(user).forEach((key, value) -> Collections.addAll(pairs, key, value));
        for (List<String> list : List.of(List.of(crs), fields, pairs)) {
            out.reserve(Integer.BYTES).putInt(list.size());
            for (String text : list) {
                byte[] bytes = text.getBytes(UTF_8);
                out.reserve(Integer.BYTES).putInt(bytes.length);
                out.put(bytes, 0, bytes.length);
            }
        }
    }

    static Metadata read(Region region) {
        List<List<String>> lists = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        long at = 0;
        for (List<String> list : lists) {
            int count = region.getInt(at);
            at += Integer.BYTES;
            for (int i = 0; i < count; i++) {
                byte[] bytes = region.getBytes(at + Integer.BYTES, region.getInt(at));
                list.add(new String(bytes, UTF_8));
                at += Integer.BYTES + bytes.length;
            }
        }
        List<String> pairs = lists.get(2);
        if (lists.get(0).size() != 1 || pairs.size() % 2 != 0 || at != region.length()) {
            throw region.corrupt(0, "the lists have the wrong lengths");
        }
        Map<String, String> user = new LinkedHashMap<>();
        for (int i = 0; i < pairs.size(); i += 2) {
            user.put(pairs.get(i), pairs.get(i + 1));
        }
        return new Metadata(lists.get(0).get(0), List.copyOf(lists.get(1)), Collections.unmodifiableMap(user));
    }
}
