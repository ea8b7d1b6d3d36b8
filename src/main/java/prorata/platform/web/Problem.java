package prorata.platform.web;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** An error, as RFC 9457 describes. Programs should look at {@code code}, and people at {@code detail}. */
public record Problem(
        String type,
        String title,
        int status,
        Code code,
        String detail,
        @Nullable String requestId) {
    public static final String MEDIA_TYPE = "application/problem+json";

    public static Problem of(Refusal refusal) {
        int status = refusal.code().status();
        return new Problem(
                "about:blank",
                HttpStatus.valueOf(status).getReasonPhrase(),
                status,
                refusal.code(),
                refusal.detail(),
                MDC.get(RequestFilter.REQUEST_ID));
    }

    public void send(HttpServletResponse response) throws IOException {
        setStatusAndHeaders(response);
        JsonAnswers.send(response, MEDIA_TYPE, this);
    }

    void setStatusAndHeaders(HttpServletResponse response) {
        response.setStatus(status);
        if (code == Code.UNAVAILABLE) {
            response.setHeader(HttpHeaders.RETRY_AFTER, "5");
        } else if (code == Code.UNAUTHENTICATED) {
            response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
        }
    }
}
