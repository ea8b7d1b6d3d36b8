package prorata.console.signin;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import prorata.platform.json.Json;
import prorata.platform.settings.Settings;

@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication
class ConsoleSecurity {
    private static final Set<String> FILES = Set.of("console.css", "console.js", "icon.svg");

    /** Claims only the first path segments that pages use, so that a cookie never opens a route of the API. */
    @Bean
    @Order(10)
    SecurityFilterChain console(
            ConsoleSessions sessions,
            DemoGuests guests,
            @Qualifier("requestMappingHandlerMapping") RequestMappingHandlerMapping routes) {
        Set<String> roots = new HashSet<>(FILES);
        routes.getHandlerMethods().forEach((route, handler) -> {
            if (handler.getBeanType().getPackageName().startsWith("prorata.console.")) {
                route.getPatternValues().forEach(pattern -> roots.add(rootOf(pattern)));
            }
        });
        return new DefaultSecurityFilterChain(
                request -> roots.contains(rootOf(request.getRequestURI())),
                new SessionFilter(sessions, !guests.guests().isEmpty()));
    }

    @Bean
    DemoGuests demoGuests(Settings settings) {
        return settings.text(DemoGuests.SETTING)
                .map(json -> Json.stored(json, DemoGuests.class))
                .orElse(new DemoGuests(List.of()));
    }

    private static String rootOf(String path) {
        int end = path.indexOf('/', 1);
        return path.substring(1, end < 0 ? path.length() : end);
    }
}
