package io.gptree.checks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Every line of {@code .ci/released/api.txt} must stay true. Today's lines are left in {@code target/api.txt}. */
class ReleasedApiTest {
    private static final Set<String> API_PACKAGES =
            Set.of("io.gptree.format", "io.gptree.reader", "io.gptree.writer", "io.gptree.io", "io.gptree.spark");

    private static Set<String> released() throws IOException {
        return new TreeSet<>(Files.readAllLines(Modules.ROOT.resolve(".ci/released/api.txt")));
    }

    private static Set<String> current() {
        return Modules.CLASSES.stream()
                .filter(ReleasedApiTest::isApi)
                .flatMap(ReleasedApiTest::factsOf)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    @Test
    void nothingThatWasReleasedHasGone() throws IOException {
        Files.write(Path.of("target/api.txt"), current());
        Set<String> gone = released();
        assertTrue(gone.size() > 100);
        gone.removeAll(current());
        assertEquals(Set.of(), gone);
    }

    @Test
    void noReleasedTypeAsksMoreOfThoseWhoImplementIt() throws IOException {
        Set<String> released = released();
        Set<String> types = released.stream().map(line -> line.split(" ")[0]).collect(Collectors.toSet());
        assertEquals(
                List.of(),
                current().stream()
                        .filter(line -> line.contains(" abstract ")
                                && types.contains(line.split(" ")[0])
                                && !released.contains(line))
                        .toList());
    }

    private static boolean isApi(JavaClass type) {
        return API_PACKAGES.contains(type.getPackageName())
                && isVisible(type.getModifiers())
                && type.getEnclosingClass().map(ReleasedApiTest::isApi).orElse(true);
    }

    private static boolean isVisible(Set<JavaModifier> modifiers) {
        return (modifiers.contains(JavaModifier.PUBLIC) || modifiers.contains(JavaModifier.PROTECTED))
                && !modifiers.contains(JavaModifier.SYNTHETIC);
    }

    /** To a user's program, a sealed class is a final one. */
    private static Set<JavaModifier> modifiersOf(JavaClass type) {
        Set<JavaModifier> modifiers = new TreeSet<>(type.getModifiers());
        if (!type.getSubclasses().isEmpty()
                && !modifiers.contains(JavaModifier.ABSTRACT)
                && type.reflect().isSealed()) {
            modifiers.add(JavaModifier.FINAL);
        }
        return modifiers;
    }

    private static Stream<String> factsOf(JavaClass type) {
        return Stream.of(
                        Stream.of("is " + words(modifiersOf(type)) + (type.isInterface() ? " interface" : " class")),
                        Stream.concat(type.getRawSuperclass().stream(), type.getRawInterfaces().stream())
                                .map(parent -> "extends " + parent.getName()),
                        type.getMembers().stream()
                                .filter(member -> isVisible(member.getModifiers()))
                                .map(ReleasedApiTest::signature))
                .flatMap(Function.identity())
                .map(fact -> type.getName() + " " + fact);
    }

    private static String signature(JavaMember member) {
        String start = "has " + words(member.getModifiers()) + " ";
        if (member instanceof JavaField field) {
            return start + field.getType().getName() + " " + field.getName();
        }
        JavaCodeUnit code = (JavaCodeUnit) member;
        return start + code.getReturnType().getName() + " " + code.getName() + "(" + names(code.getParameterTypes())
                + ")" + (code.getExceptionTypes().isEmpty() ? "" : " throws " + names(code.getExceptionTypes()));
    }

    private static String words(Set<JavaModifier> modifiers) {
        return modifiers.stream()
                .filter(modifier -> modifier != JavaModifier.SYNCHRONIZED)
                .sorted()
                .map(modifier -> modifier.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(" "));
    }

    private static String names(List<? extends JavaType> types) {
        return types.stream().map(JavaType::getName).collect(Collectors.joining(", "));
    }
}
