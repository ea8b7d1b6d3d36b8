package prorata.platform;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Clock;
import java.util.List;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.sqlite.SQLiteConfig;
import prorata.platform.settings.Settings;
import prorata.platform.store.Engine;
import prorata.platform.store.Store;
import prorata.platform.store.postgres.PostgresEngine;
import prorata.platform.store.sqlite.SqliteEngine;

/** Chooses the engine from the settings, migrates it, and opens the store. */
@Configuration(proxyBeanMethods = false)
class PlatformConfiguration {
    @Bean
    Settings settings(Environment environment) {
        return new Settings(environment::getProperty);
    }

    @Bean
    PrometheusMeterRegistry meterRegistry() {
        return new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    }

    @Bean
    Engine engine(Settings settings) {
        Engine engine = settings.text("PRORATA_DATABASE_URL")
                .<Engine>map(url -> new PostgresEngine(
                        url, settings.text("PRORATA_REPLICA_URL").orElse(null)))
                .orElseGet(() -> new SqliteEngine(
                        settings.dataDirectory().resolve(SqliteEngine.FILE_NAME),
                        SQLiteConfig.SynchronousMode.valueOf(
                                settings.choice("PRORATA_SYNCHRONOUS", "FULL", List.of("FULL", "NORMAL")))));
        engine.migrate();
        return engine;
    }

    @Bean
    Store store(Engine engine, Clock clock, MeterRegistry registry, Settings settings) {
        return new Store(engine, clock, registry, settings.number("PRORATA_GROUP_SIZE", 50, 1, 64));
    }
}
