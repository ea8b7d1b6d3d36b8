package prorata.platform.web;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.slf4j.MDC;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;

/** Gives every request an id for the log, and makes one that has no form a {@link QueryRequest}. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
final class RequestFilter extends HttpFilter {
    static final String REQUEST_ID = "request_id";
    private static final String HEADER = "X-Request-Id";
    private static final Pattern FIT_FOR_A_LOG = Pattern.compile("[A-Za-z0-9._-]{1,64}");

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        String given = request.getHeader(HEADER);
        String id = given != null && FIT_FOR_A_LOG.matcher(given).matches()
                ? given
                : HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
        response.setHeader(HEADER, id);
        MDC.put(REQUEST_ID, id);
        try {
            boolean hasNoForm = request.getRequestURI().startsWith("/api/")
                    || request.getMethod().equals("GET");
            chain.doFilter(hasNoForm ? new QueryRequest(request) : request, response);
        } finally {
            MDC.remove(REQUEST_ID);
        }
    }
}
