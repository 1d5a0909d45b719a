package io.gptree.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the server to {@code .ci/released/routes.txt}. Today's lines are left in {@code target/routes.txt}. */
class ReleasedRoutesTest extends ServerTest {
    /** The list is pairs of lines: a path and perhaps a body, and then the status, the type and the keys of the answer. */
    @Test
    void everyReleasedRequestIsAnsweredWithItsKeys() throws Exception {
        write("in.csv", "name,size,wkt\ngate,1,POINT (1 2)\nwall,2,\"LINESTRING (1 2, 3 4)\"\n");
        build("in.csv", "f.gpt", source -> source);
        serve(Limits.DEFAULTS, "f.gpt");
        List<String> released = Files.readAllLines(ROOT.resolve(".ci/released/routes.txt"));
        List<String> current = new ArrayList<>();
        List<String> gone = new ArrayList<>();
        for (int i = 0; i < released.size(); i += 2) {
            String request = released.get(i);
            List<String> facts = factsOf(request.split(" ", 2));
            current.addAll(List.of(request, "    " + String.join(" ", facts)));
            Stream.of(released.get(i + 1).strip().split(" "))
                    .filter(fact -> !facts.contains(fact))
                    .forEach(fact -> gone.add(request + ": " + fact));
        }
        Files.write(Path.of("target/routes.txt"), current);
        assertTrue(released.size() > 40);
        assertEquals(List.of(), gone);
    }

    private List<String> factsOf(String[] request) throws Exception {
        HttpResponse<String> response = send(request[0], request.length > 1 ? request[1] : null);
        String type =
                response.headers().firstValue("Content-Type").orElseThrow().replaceFirst(";.*", "");
        Set<String> facts = new LinkedHashSet<>(List.of(String.valueOf(response.statusCode()), type));
        if (request[0].equals("/api")) {
            facts.addAll(((Map<?, ?>) at(parse(response.body()), "paths"))
                    .keySet().stream().map(String::valueOf).toList());
        } else if (type.endsWith("json")) {
            addKeys("", parse(response.body()), facts);
        } else if (request[0].equals("/metrics")) {
            response.body()
                    .lines()
                    .filter(line -> line.startsWith("# TYPE gptree"))
                    .forEach(line -> facts.add(line.split(" ")[2]));
        }
        return List.copyOf(facts);
    }

    private static void addKeys(String path, Object json, Set<String> keys) {
        if (json instanceof Map<?, ?> link && link.containsKey("rel")) {
            link.keySet().stream()
                    .filter(key -> !key.equals("rel"))
                    .forEach(key -> keys.add(path + "[" + link.get("rel") + "]." + key));
        } else if (json instanceof Map<?, ?> members && !members.isEmpty()) {
            members.forEach((key, value) -> addKeys(path + "." + key, value, keys));
        } else if (json instanceof List<?> elements && !elements.isEmpty()) {
            elements.forEach(element -> addKeys(path, element, keys));
        } else {
            keys.add(path.equals(".conformsTo") ? String.valueOf(json) : path);
        }
    }
}
