package dev.rightfit.cli.guards;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.rightfit.cli.cluster.FakeCluster;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Programs built against any release must still compile and link. crds/record-release adds a release. */
class JavaApiCompatibilityTest {
    private static final Path RELEASED = Path.of("../crds/released");
    private static final String LISTING = "java-api.txt";

    @TempDir
    Path folder;

    @BeforeAll
    static void recordIfAsked() throws Exception {
        if (Boolean.getBoolean("recordRelease")) {
            Files.writeString(
                    Files.createDirectories(currentRelease()).resolve(LISTING),
                    current().text());
        }
    }

    static List<Path> releases() throws IOException {
        try (Stream<Path> folders = Files.list(RELEASED)) {
            return folders.sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void keepsTheApiOf(Path release) throws Exception {
        String listing = Files.readString(release.resolve(LISTING));

        assertThat(listing).contains("dev.rightfit.api.status.", "dev.rightfit.externalresource.");
        assertThat(current().breaksOf(JavaApi.parse(listing))).isEmpty();
    }

    @Test
    void theChartsVersionIsRecorded() throws IOException {
        assertThat(currentRelease().resolve(LISTING))
                .as("run crds/record-release")
                .exists();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            class A { public class B {} }             | class A {}                                  | A$B no longer offers class
            class A { public class B {} }             | class A { class B {} }                      | A$B no longer offers class
            class A {}                                | interface A {}                              | A no longer offers class
            class A {}                                | final class A {}                            | A no longer offers extension
            class A {}                                | abstract class A {}                         | A no longer offers constructor()
            record A(int a) {}                        | record A(int a, int b) {}                   | A no longer offers constructor(int)
            record A(int a) {}                        | record A(long a) {}                         | A no longer offers constructor(int)
            class A { public void m() {} }            | class A {}                                  | A no longer offers method void m()
            class A { public void m() {} }            | class A { protected void m() {} }           | A no longer offers method void m()
            class A { public static void m() {} }     | class A { public void m() {} }              | A no longer offers static method void m()
            interface A { int m(); }                  | interface A { long m(); }                   | A no longer offers method int m()
            interface A { void m(Iterable<Long> l); } | interface A { void m(Iterable<Byte> l); }   | A no longer offers method void m(java.lang.Iterable<java.lang.Long>)
            interface A { void m(); }                 | interface A { void m() throws Exception; }  | A no longer offers method void m()
            class A { public int f; }                 | class A {}                                  | A no longer offers field int f
            class A { public int f; }                 | class A { public long f; }                  | A no longer offers field int f
            enum A { X, Y }                           | enum A { X }                                | A no longer offers constant Y
            class A implements Cloneable {}           | class A {}                                  | A no longer offers supertype java.lang.Cloneable
            class A extends Error {}                  | class A extends Exception {}                | A no longer offers supertype java.lang.Error
            interface A {}                            | interface A { void m(); }                   | A now demands method void m()
            interface A {}                            | interface A extends Runnable {}             | A now demands method void run()
            interface A { default void m() {} }       | interface A { void m(); }                   | A now demands method void m()
            """)
    void aBreakIsNamed(String released, String later, String expected) throws Exception {
        assertThat(breaks(released, later)).contains("dev.rightfit.sample." + expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            class A { int hidden; }                        | class A implements Cloneable { public int f; public void m() {} }
            class A {}                                     | class A { public interface B { void m(); } }
            enum A { X }                                   | enum A { X, Y }
            record A(int a) {}                             | record A(int a, int b) { public A(int a) { this(a, 0); } }
            interface A { void m(); }                      | interface A { default void m() {} default void n() {} }
            class A { public void m() {} }                 | class A extends B {} class B { public void m() {} }
            sealed interface A { enum B implements A {} }  | sealed interface A { String name(); enum B implements A {} }
            """)
    void anAdditionIsNoBreak(String released, String later) throws Exception {
        assertThat(breaks(released, later)).isEmpty();
    }

    private List<String> breaks(String released, String later) throws Exception {
        return apiOf("later", later)
                .breaksOf(JavaApi.parse(apiOf("released", released).text()));
    }

    private JavaApi apiOf(String version, String source) throws Exception {
        Path classes = folder.resolve(version);
        JavaClasses compiled = Snippets.compile(classes, Map.of("dev.rightfit.sample", "public " + source));
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            return JavaApi.of(compiled, loader);
        }
    }

    private static JavaApi current() throws ClassNotFoundException {
        return JavaApi.of(
                new ClassFileImporter()
                        .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                        .importPackages("dev.rightfit.api", "dev.rightfit.externalresource"),
                JavaApiCompatibilityTest.class.getClassLoader());
    }

    private static Path currentRelease() throws IOException {
        String chart = Files.readString(Path.of("../helm/rightfit/Chart.yaml"));
        return RELEASED.resolve(FakeCluster.tree(chart).path("version").asText());
    }
}
