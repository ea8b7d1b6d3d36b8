package prorata.console.page;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.multipart.MultipartHttpServletRequest;
import org.springframework.web.servlet.HandlerInterceptor;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Refuses a POST that did not come from a page that this browser was given. It runs after the scope check. */
final class TokenCheck implements HandlerInterceptor {
    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        Visit.of(request).filter(Visit::isPost).ifPresent(visit -> check(visit, request, handler));
        return true;
    }

    private static void check(Visit visit, HttpServletRequest request, Object handler) {
        // Reading the token would spool the whole upload, which only the routes that take a file may cause.
        if (request instanceof MultipartHttpServletRequest && !takesFile(handler)) {
            throw Refusal.malformed("This form takes no file.");
        }
        if (Cookies.SESSION.read(request).isEmpty()) {
            throw new Refusal(
                    Code.FORBIDDEN,
                    "Your browser did not send the console's cookie. Allow cookies, and open the"
                            + " console over HTTPS, or at http://127.0.0.1 in Chrome, Edge or Firefox.");
        }
        // A neighbouring subdomain can plant a cookie and make a token for it, but cannot forge this header.
        String site = requireNonNullElse(request.getHeader("Sec-Fetch-Site"), "same-origin");
        if (site.endsWith("-site") || !visit.hasValidToken()) {
            throw new Refusal(
                    Code.FORBIDDEN,
                    "This form is from another site or an earlier sign-in, so nothing was done."
                            + " Go back, reload the page and send it again.");
        }
    }

    private static boolean takesFile(Object handler) {
        return handler instanceof HandlerMethod method
                && List.of(method.getMethod().getParameterTypes()).contains(MultipartFile.class);
    }
}
