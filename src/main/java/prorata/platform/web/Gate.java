package prorata.platform.web;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;
import prorata.platform.access.Caller;
import prorata.platform.access.CallerAuthentication;
import prorata.platform.access.Open;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Stands before every handler: first the scope, and only then the query and the names of its parameters. */
final class Gate implements HandlerInterceptor {
    private final Map<Method, Route> routes = new ConcurrentHashMap<>();

    /** @param parameters those that the route takes, or null if they are not checked here */
    private record Route(
            boolean open,
            @Nullable Requires requires,
            @Nullable Set<String> parameters) {}

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (handler instanceof HandlerMethod method && Api.isOurs(method.getBeanType())) {
            Route route = routes.computeIfAbsent(method.getMethod(), key -> describe(method));
            if (!route.open()) {
                authorise(route.requires(), request);
            }
            QueryRequest.admit(request, !route.open());
            if (route.parameters() != null) {
                checkParameters(route.parameters(), request.getParameterMap());
            }
        }
        return true;
    }

    private static void authorise(@Nullable Requires requires, HttpServletRequest request) {
        Caller caller = CallerAuthentication.current();
        if (requires == null) {
            throw new IllegalStateException("The route declares neither @Requires nor @Open");
        }
        for (Scope scope : requires.value()) {
            if (caller.has(scope)) {
                return;
            }
        }
        if (!requires.orOwnPayee() || caller.payees().isEmpty()) {
            throw new Refusal(Code.FORBIDDEN, "This needs a key with the scope " + spell(requires) + ".");
        }
        if (request.getAttribute(HandlerMapping.URI_TEMPLATE_VARIABLES_ATTRIBUTE) instanceof Map<?, ?> variables
                && variables.get("payee") instanceof String payee) {
            caller.requireSightOf(new Name(payee));
        }
    }

    private static void checkParameters(Set<String> known, Map<String, String[]> given) {
        given.forEach((name, values) -> {
            if (name.equals(Cursors.AFTER) && given.containsKey(Cursors.CURSOR)) {
                return;
            }
            if (!known.contains(name)) {
                throw Refusal.malformed("The query parameter " + Refusal.quote(name) + " is unknown; this route takes "
                        + (known.isEmpty() ? "none" : String.join(", ", known)) + ".");
            }
            if (values.length > 1) {
                throw Refusal.malformed("The query parameter " + name + " is repeated; give it once.");
            }
            if (values[0].isEmpty() && !name.equals(Cursors.CURSOR)) {
                throw Refusal.malformed("The query parameter " + name + " is empty; give a value or leave it out.");
            }
        });
    }

    private static Route describe(HandlerMethod method) {
        boolean checked = Api.includes(method.getBeanType()) && !method.hasMethodAnnotation(ReadsQuery.class);
        return new Route(
                method.hasMethodAnnotation(Open.class),
                method.getMethodAnnotation(Requires.class),
                checked ? parametersOf(method.getMethod()) : null);
    }

    private static Set<String> parametersOf(Method method) {
        Set<String> names = new TreeSet<>();
        for (Parameter parameter : method.getParameters()) {
            if (parameter.isAnnotationPresent(RequestParam.class)) {
                names.add(nameOf(parameter));
            }
            SharedArguments.queryParametersOf(parameter).forEach(shared -> names.add(shared.name()));
        }
        return names;
    }

    static String spell(Requires requires) {
        return Arrays.stream(requires.value()).map(Words::of).collect(Collectors.joining(" or "));
    }

    static String nameOf(Parameter parameter) {
        RequestParam declared = AnnotatedElementUtils.findMergedAnnotation(parameter, RequestParam.class);
        return declared == null || declared.name().isEmpty() ? parameter.getName() : declared.name();
    }
}
