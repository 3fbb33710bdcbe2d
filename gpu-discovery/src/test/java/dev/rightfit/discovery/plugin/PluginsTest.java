package dev.rightfit.discovery.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rightfit.discovery.FakeHost;
import dev.rightfit.discovery.probe.ResourceRequest;
import dev.rightfit.discovery.report.DiscoveryResult;
import dev.rightfit.externalresource.Configuration;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginsTest {
    /** Every plugin has a class {@code Library} of its own, as if each bundled another version of one dependency. */
    private static final String SOURCE = """
            import dev.rightfit.externalresource.*;
            import java.util.*;

            class Library { static String version() { return "NAME"; } }

            public class NAME implements ExternalResourceDriverFactory {
                public ExternalResourceDriver createExternalResourceDriver(Configuration config) throws Exception {
                    Thread.sleep(config.getLong("sleep", 0));
                    Thread.currentThread().getContextClassLoader().loadClass(config.getString("load", "Library"));
                    return amount -> Set.of(new ExternalResourceInfo() {
                        public Optional<String> getProperty(String key) { return Optional.of(Library.version()); }
                        public Collection<String> getKeys() { return List.of("index"); }
                    });
                }
            }
            """;

    private static FakeHost host;

    @BeforeAll
    static void buildPlugins(@TempDir Path root) {
        host = new FakeHost(root);
        host.set("RIGHTFIT_PLUGINS_DIR", host.folder("plugins")).file("plugins/README.md", "");
        build("First", "First");
        build("Second", "Second");
        build("Broken", "NotInTheJar");
    }

    private static void build(String name, String listed) {
        String classes = host.folder(name).toString();
        Path source = host.file(name + ".java", SOURCE.replace("NAME", name));
        host.file(name + "/META-INF/services/dev.rightfit.externalresource.ExternalResourceDriverFactory", listed);
        tool("javac", "-proc:none", "-cp", "target/classes", "-d", classes, source.toString());
        tool("jar", "-cf", host.folder("plugins/" + name).resolve("driver.jar").toString(), "-C", classes, ".");
    }

    private static void tool(String name, String... args) {
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, args))
                .isZero();
    }

    private static DiscoveryResult discover(String factory, Map<String, String> params) {
        return host.discover(new ResourceRequest("thing", 1, null, factory, params));
    }

    @Test
    void eachPluginUsesItsOwnClassesAndABrokenOneDisturbsNone() {
        assertThat(discover("First", Map.of()).ids()).containsExactly("First");
        assertThat(discover("Second", Map.of()).ids()).containsExactly("Second");
    }

    @Test
    void aPluginSeesNeitherOurLibrariesNorOurInternalsNorOtherPlugins() {
        for (String hidden :
                new String[] {"com.fasterxml.jackson.core.JsonFactory", "dev.rightfit.discovery.command.Main", "Second"
                }) {
            assertThat(discover("First", Map.of("load", hidden)).error()).contains("ClassNotFoundException: " + hidden);
        }
    }

    @Test
    void anUnknownFactoryIsNamedBesideWhatWasFound() {
        assertThat(discover("Third", Map.of()).error())
                .contains(
                        "no plugin has the driver factory Third",
                        "found First, Second",
                        "plugin Broken cannot be loaded",
                        "NotInTheJar");
    }

    @Test
    void aHangingDriverIsAFailure() throws Exception {
        PluginCall call = new PluginCall(Plugins.of(host.host()).find("First"), Duration.ofMillis(50));

        assertThatThrownBy(() -> call.retrieve(Configuration.fromMap(Map.of("sleep", "600000")), 1))
                .hasMessageContaining("gave no answer");
    }
}
