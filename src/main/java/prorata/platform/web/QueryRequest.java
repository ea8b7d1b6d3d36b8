package prorata.platform.web;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.WebUtils;

/**
 * A request whose parameters come from its query string and cursor alone. Its body is never taken for a form, which is
 * what curl calls every body unless told otherwise. It has no parameters until {@link Gate} has let it in, so nothing
 * that a stranger sends is parsed before that.
 */
final class QueryRequest extends HttpServletRequestWrapper {
    private Map<String, String[]> parameters = Map.of();

    QueryRequest(HttpServletRequest request) {
        super(request);
    }

    /** @param authorised false on a route that is open to all. None of those is a list, so a cursor stays as it came */
    static void admit(HttpServletRequest request, boolean authorised) {
        QueryRequest query = WebUtils.getNativeRequest(request, QueryRequest.class);
        if (query != null) {
            Map<String, String[]> given = Cursors.parseQuery(query.getQueryString());
            query.parameters = authorised ? Cursors.unpack(query.getRequestURI(), given) : given;
        }
    }

    @Override
    public Map<String, String[]> getParameterMap() {
        return parameters;
    }

    @Override
    public String @Nullable [] getParameterValues(String name) {
        return getParameterMap().get(name);
    }

    @Override
    public @Nullable String getParameter(String name) {
        String[] values = getParameterValues(name);
        return values == null ? null : values[0];
    }

    @Override
    public Enumeration<String> getParameterNames() {
        return Collections.enumeration(getParameterMap().keySet());
    }

    @Override
    public @Nullable String getContentType() {
        return null;
    }
}
