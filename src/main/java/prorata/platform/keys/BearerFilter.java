package prorata.platform.keys;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import prorata.platform.access.Caller;
import prorata.platform.access.CallerAuthentication;
import prorata.platform.store.StoreFault;
import prorata.platform.web.Api;
import prorata.platform.web.Failures;
import prorata.refusal.Refusal;

/** Lets an API request pass only with a live key in its Authorization header. */
final class BearerFilter extends HttpFilter {
    private static final String SCHEME = "Bearer ";

    private final transient Keys keys;

    BearerFilter(Keys keys) {
        this.keys = keys;
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        response.setHeader("X-Content-Type-Options", "nosniff");
        try {
            if (!needsNoKey(request)) {
                CallerAuthentication.establish(authenticate(request.getHeader(HttpHeaders.AUTHORIZATION)));
            }
        } catch (Refusal | StoreFault e) {
            Failures.answer(e, response);
            return;
        }
        chain.doFilter(request, response);
    }

    private static boolean needsNoKey(HttpServletRequest request) {
        String path = request.getRequestURI();
        return path.equals(Api.HEALTH)
                || (path.equals(Api.STRIPE_EVENTS) && request.getMethod().equals("POST"));
    }

    private Caller authenticate(@Nullable String header) {
        if (header == null || !header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            throw CallerAuthentication.unauthenticated();
        }
        return keys.authenticate(header.substring(SCHEME.length()).strip())
                .orElseThrow(CallerAuthentication::unauthenticated);
    }
}
