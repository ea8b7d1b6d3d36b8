package prorata.cli;

import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import prorata.platform.settings.Settings;

/** Starts Prorata's services, with or without the web server and its background work. */
@SpringBootApplication(
        scanBasePackages = {
            "prorata.platform",
            "prorata.ledger",
            "prorata.intake",
            "prorata.rails",
            "prorata.books",
            "prorata.operations",
            "prorata.console"
        },
        proxyBeanMethods = false)
public final class Application {
    private Application() {}

    /** @param overrides settings that win over the environment's */
    public static ConfigurableApplicationContext server(Clock clock, Map<String, String> overrides) {
        return builder(clock, overrides).web(WebApplicationType.SERVLET).run();
    }

    /** For a command: it builds only the services that are asked for, and runs nothing in the background. */
    public static ConfigurableApplicationContext services(Clock clock, Map<String, String> overrides) {
        return builder(clock, overrides)
                .web(WebApplicationType.NONE)
                .lazyInitialization(true)
                .run();
    }

    /** What the services would be given, for a command that looks before it starts them. */
    static Settings settings() {
        return new Settings(new StandardEnvironment()::getProperty);
    }

    private static SpringApplicationBuilder builder(Clock clock, Map<String, String> overrides) {
        StandardEnvironment environment = new StandardEnvironment();
        environment.getPropertySources().addFirst(new MapPropertySource("overrides", new HashMap<>(overrides)));
        Map<String, Object> defaults = new HashMap<>();
        if (new Settings(environment::getProperty)
                .choice("PRORATA_LOG_FORMAT", "text", List.of("text", "json"))
                .equals("json")) {
            defaults.put("spring.profiles.active", "json-logs");
        }
        ApplicationContextInitializer<GenericApplicationContext> withClock =
                context -> context.registerBean(Clock.class, () -> clock);
        // The configuration in the jar is the only one, whatever files the working folder holds.
        defaults.put("spring.config.location", "classpath:/application.properties");
        return new SpringApplicationBuilder(Application.class)
                .environment(environment)
                .properties(defaults)
                .initializers(withClock);
    }
}
