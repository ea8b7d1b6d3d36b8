package prorata.console.signin;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.springframework.http.HttpHeaders;
import prorata.console.page.Cookies;
import prorata.console.page.Visit;
import prorata.platform.access.Caller;
import prorata.platform.access.CallerAuthentication;
import prorata.platform.store.StoreFault;
import prorata.platform.value.Secrets;
import prorata.platform.web.Failures;

/** Sets the headers of every page, and establishes the caller if the cookie is that of a live session. */
final class SessionFilter extends HttpFilter {
    private static final String POLICY = "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self';"
            + " form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    private final transient ConsoleSessions sessions;
    private final boolean demo;

    SessionFilter(ConsoleSessions sessions, boolean demo) {
        this.sessions = sessions;
        this.demo = demo;
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        response.setHeader("Content-Security-Policy", POLICY);
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader("X-Frame-Options", "DENY");
        response.setHeader("Referrer-Policy", "same-origin");
        response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");

        Optional<String> cookie = Cookies.SESSION.read(request);
        Optional<Caller> caller;
        try {
            caller = cookie.flatMap(sessions::find);
        } catch (StoreFault fault) {
            Failures.answer(fault, response);
            return;
        }
        caller.ifPresent(CallerAuthentication::establish);
        String secret = cookie.orElseGet(Secrets::token);
        if (cookie.isEmpty()
                && request.getMethod().equals("GET")
                && request.getRequestURI().equals(SignInPages.PATH)) {
            Cookies.SESSION.set(response, secret);
        }
        Visit.begin(request, response, secret, caller.orElse(null), demo);
        chain.doFilter(request, response);
    }
}
