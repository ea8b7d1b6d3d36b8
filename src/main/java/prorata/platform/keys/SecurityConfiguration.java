package prorata.platform.keys;

import java.util.List;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.WebSecurityCustomizer;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.firewall.StrictHttpFirewall;
import prorata.platform.web.Api;
import prorata.platform.web.Problem;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** The API takes bearer keys, its description is public, and whatever no other chain claims is closed. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication
class SecurityConfiguration {
    /** A bearer key needs no session, CSRF token or redirect, so this chain is one filter. */
    @Bean
    @Order(1)
    SecurityFilterChain api(Keys keys) {
        return new DefaultSecurityFilterChain(
                request -> request.getRequestURI().startsWith("/api/"), new BearerFilter(keys));
    }

    @Bean
    @Order(2)
    SecurityFilterChain apiDescription(HttpSecurity http) {
        return http.securityMatcher("/docs", "/swagger-ui/**", "/openapi.json", "/openapi.json/swagger-config")
                .authorizeHttpRequests(requests -> requests.anyRequest().permitAll())
                .build();
    }

    @Bean
    @Order(Ordered.LOWEST_PRECEDENCE)
    SecurityFilterChain everythingElse(HttpSecurity http) {
        Refusal noRoute = new Refusal(
                Code.NOT_FOUND, "There is no such route. The API is under " + Api.V1 + ", and is described at /docs.");
        return http.authorizeHttpRequests(requests -> requests.anyRequest().denyAll())
                .csrf(AbstractHttpConfigurer::disable)
                .logout(AbstractHttpConfigurer::disable)
                .requestCache(AbstractHttpConfigurer::disable)
                .exceptionHandling(failures -> failures.authenticationEntryPoint(
                        (request, response, cause) -> Problem.of(noRoute).send(response)))
                .build();
    }

    /** Any printable character may be in a name, and so, percent-encoded, in a path. */
    @Bean
    WebSecurityCustomizer firewall() {
        StrictHttpFirewall firewall = new StrictHttpFirewall();
        firewall.setAllowUrlEncodedSlash(true);
        firewall.setAllowUrlEncodedPercent(true);
        firewall.setAllowUrlEncodedPeriod(true);
        firewall.setAllowedHeaderValues(value -> true);
        firewall.setAllowedParameterNames(name -> true);
        firewall.getEncodedUrlBlocklist()
                .removeAll(List.of("%3b", "%3B", "%5c", "%5C", "%2f%2f", "%2f%2F", "%2F%2f", "%2F%2F"));
        firewall.getDecodedUrlBlocklist()
                .removeAll(List.of(";", "%3b", "%3B", "\\", "%5c", "%5C", "%2f%2f", "%2f%2F", "%2F%2f", "%2F%2F"));
        Refusal rejected = Refusal.malformed("The URL or method is not valid. Names in a URL must be percent-encoded.");
        return web -> web.httpFirewall(firewall)
                .requestRejectedHandler(
                        (request, response, cause) -> Problem.of(rejected).send(response));
    }
}
