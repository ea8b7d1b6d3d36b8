package prorata.console.page;

import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.Optional;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseCookie;
import org.springframework.web.util.WebUtils;

/** The console's cookies. All are Secure, which Chromium and Firefox also honour on a plain loopback address. */
public enum Cookies {
    /** A random secret. Before sign-in it only anchors the form's token. */
    SESSION("prorata_session", Duration.ofHours(12)),
    /** What the last action did, for the page that it redirected to. */
    NOTICE("prorata_notice", Duration.ofMinutes(1));

    private final String cookieName;
    private final Duration life;

    Cookies(String cookieName, Duration life) {
        this.cookieName = cookieName;
        this.life = life;
    }

    public Duration life() {
        return life;
    }

    public Optional<String> read(HttpServletRequest request) {
        return Optional.ofNullable(WebUtils.getCookie(request, cookieName))
                .map(Cookie::getValue)
                .filter(value -> !value.isEmpty());
    }

    public void set(HttpServletResponse response, String value) {
        send(response, value, life);
    }

    public void clear(HttpServletResponse response) {
        send(response, "", Duration.ZERO);
    }

    private void send(HttpServletResponse response, String value, Duration maxAge) {
        // Lax, so that a link in an email opens its page signed in. No GET changes anything.
        response.addHeader(
                HttpHeaders.SET_COOKIE,
                ResponseCookie.from(cookieName, value)
                        .secure(true)
                        .httpOnly(true)
                        .sameSite("Lax")
                        .path("/")
                        .maxAge(maxAge)
                        .build()
                        .toString());
    }
}
