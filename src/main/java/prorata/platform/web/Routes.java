package prorata.platform.web;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/**
 * Files the API's routes by collection, such as /api/v1/accounts. Spring itself files only paths without variables, and
 * tries any other against every route, which costs more than reading a balance.
 */
final class Routes extends RequestMappingHandlerMapping {
    private static final String API = Api.V1 + "/";

    @Override
    protected Set<String> getDirectPaths(RequestMappingInfo route) {
        return route.getPatternValues().stream().map(Routes::collectionOf).collect(Collectors.toSet());
    }

    /** The path only picks the candidates. They are then matched against the request itself. */
    @Override
    protected @Nullable HandlerMethod lookupHandlerMethod(String path, HttpServletRequest request) throws Exception {
        return super.lookupHandlerMethod(collectionOf(path), request);
    }

    private static String collectionOf(String path) {
        int end = path.startsWith(API) ? path.indexOf('/', API.length()) : -1;
        return end < 0 ? path : path.substring(0, end);
    }
}
