package io.gptree.io.crs;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A keyword of WKT 1 or 2 with what stands in its brackets: texts and numbers in order, and further nodes. */
record WktNode(String keyword, List<String> values, List<WktNode> children) {
    private static final int MAX_DEPTH = 32;

    /** Throws {@link IllegalArgumentException} if the text is not one node. */
    static WktNode parse(String text) {
        Parser parser = new Parser(text);
        WktNode root = parser.node(parser.word(), 0);
        if (parser.peek() != 0) {
            throw new IllegalArgumentException("text follows the definition");
        }
        return root;
    }

    String name() {
        return values.isEmpty() ? "" : values.get(0);
    }

    /** Throws {@link IllegalArgumentException} if there is no finite number there. */
    double number(int index) {
        double number = index < values.size() ? Double.parseDouble(values.get(index)) : Double.NaN;
        if (!Double.isFinite(number)) {
            throw new IllegalArgumentException(keyword + " lacks a number");
        }
        return number;
    }

    boolean is(String... keywords) {
        return List.of(keywords).contains(keyword);
    }

    List<WktNode> all(String... keywords) {
        return children.stream().filter(child -> child.is(keywords)).toList();
    }

    @Nullable
    WktNode find(String... keywords) {
        return all(keywords).stream().findFirst().orElse(null);
    }

    WktNode require(String... keywords) {
        return all(keywords).stream()
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(keyword + " lacks " + keywords[0]));
    }

    private static final class Parser {
        private final String text;
        private int at;

        Parser(String text) {
            this.text = text;
        }

        WktNode node(String keyword, int depth) {
            if (depth > MAX_DEPTH || !accept("[(")) {
                throw new IllegalArgumentException("expected a bracket");
            }
            WktNode node = new WktNode(keyword.toUpperCase(Locale.ROOT), new ArrayList<>(), new ArrayList<>());
            do {
                boolean isText = peek() == '"';
                String token = isText ? quoted() : word();
                if (!isText && (peek() == '[' || peek() == '(')) {
                    node.children.add(node(token, depth + 1));
                } else {
                    node.values.add(token);
                }
            } while (accept(","));
            if (!accept("])")) {
                throw new IllegalArgumentException("a bracket is not closed");
            }
            return node;
        }

        String word() {
            peek();
            int start = at;
            while (at < text.length() && "[](),\"".indexOf(text.charAt(at)) < 0) {
                at++;
            }
            return text.substring(start, at).strip();
        }

        /** A quote within the text is doubled. */
        private String quoted() {
            int start = at;
            while (at < text.length() && text.charAt(at) == '"') {
                at = text.indexOf('"', at + 1) + 1;
                if (at == 0) {
                    throw new IllegalArgumentException("a quote is not closed");
                }
            }
            return text.substring(start + 1, at - 1).replace("\"\"", "\"");
        }

        private boolean accept(String marks) {
            boolean found = marks.indexOf(peek()) >= 0;
            at += found ? 1 : 0;
            return found;
        }

        char peek() {
            while (at < text.length() && text.charAt(at) <= ' ') {
                at++;
            }
            return at < text.length() ? text.charAt(at) : 0;
        }
    }
}
