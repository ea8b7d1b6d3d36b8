package prorata.platform.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Parameter;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import prorata.platform.access.Caller;
import prorata.platform.access.CallerAuthentication;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.IdempotencyKey;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Paging;
import prorata.platform.value.Times;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Supplies the arguments that many handlers take: {@link Caller}, {@link Call}, {@link Paging} and {@link ListFilter}. */
final class SharedArguments implements HandlerMethodArgumentResolver {
    static final String KEY_HEADER = "Idempotency-Key";
    static final Set<Class<?>> TYPES = Set.of(Caller.class, Call.class, Paging.class, ListFilter.class);
    private static final String DRY_RUN = "dry_run";

    record QueryParameter(String name, Class<?> type, String description) {}

    static List<QueryParameter> queryParametersOf(Parameter argument) {
        if (argument.getType() == Paging.class) {
            return List.of(
                    new QueryParameter(Cursors.LIMIT, Integer.class, "Items in a page: 50, or up to 1000."),
                    new QueryParameter(
                            Cursors.CURSOR,
                            String.class,
                            "The next_cursor of the previous page. It keeps its filters."),
                    new QueryParameter(Cursors.ORDER, String.class, "asc (the default) or desc."));
        }
        if (argument.getType() == ListFilter.class) {
            return List.of(
                    new QueryParameter("reference", String.class, "Only those with exactly this reference."),
                    new QueryParameter("from", String.class, "The earliest occurred_at: a time, or a date in UTC."),
                    new QueryParameter("to", String.class, "Only those that occurred before this time or date."));
        }
        return argument.isAnnotationPresent(MovesMoney.class)
                ? List.of(new QueryParameter(DRY_RUN, Boolean.class, "Show the outcome and store nothing."))
                : List.of();
    }

    @Override
    public boolean supportsParameter(MethodParameter parameter) {
        return TYPES.contains(parameter.getParameterType());
    }

    @Override
    public Object resolveArgument(
            MethodParameter parameter,
            @Nullable ModelAndViewContainer container,
            NativeWebRequest webRequest,
            @Nullable WebDataBinderFactory binders) {
        HttpServletRequest request = requireNonNull(webRequest.getNativeRequest(HttpServletRequest.class));
        Class<?> type = parameter.getParameterType();
        if (type == Call.class) {
            return call(request, parameter.hasParameterAnnotation(MovesMoney.class));
        }
        if (type == ListFilter.class) {
            String reference = request.getParameter("reference");
            return new ListFilter(
                    reference == null || reference.isEmpty() ? null : reference,
                    time(request, "from"),
                    time(request, "to"));
        }
        return type == Paging.class ? Cursors.paging(request) : CallerAuthentication.current();
    }

    private static Call call(HttpServletRequest request, boolean movesMoney) {
        String flag = requireNonNullElse(request.getParameter(DRY_RUN), "false");
        if (!flag.equals("true") && !flag.equals("false")) {
            throw Refusal.malformed("dry_run must be true or false.");
        }
        boolean dryRun = flag.equals("true");
        List<String> keys = Collections.list(request.getHeaders(KEY_HEADER));
        if (keys.size() > 1) {
            throw Refusal.malformed("The Idempotency-Key header is repeated; give it once.");
        }
        if (keys.isEmpty() && movesMoney && !dryRun) {
            throw new Refusal(
                    Code.IDEMPOTENCY_KEY_REQUIRED,
                    "This moves money, so it needs an Idempotency-Key header."
                            + " Use something unique, such as the order number, and send the same again when you retry.");
        }
        return new Call(
                CallerAuthentication.current(),
                keys.isEmpty() ? null : IdempotencyKey.of(unquote(keys.get(0))),
                dryRun);
    }

    private static String unquote(String header) {
        // Tomcat reads headers as Latin-1. Reading them as UTF-8 makes a key the same here as in a batch item.
        String key = new String(header.getBytes(StandardCharsets.ISO_8859_1), UTF_8);
        if (key.indexOf('\uFFFD') >= 0) {
            throw Refusal.malformed("The Idempotency-Key header must be ASCII or UTF-8.");
        }
        boolean quoted = key.length() >= 2 && key.startsWith("\"") && key.endsWith("\"");
        return quoted ? key.substring(1, key.length() - 1).replaceAll("\\\\([\"\\\\])", "$1") : key;
    }

    private static @Nullable Instant time(HttpServletRequest request, String name) {
        String text = request.getParameter(name);
        try {
            return text == null || text.isEmpty() ? null : Times.parseParameter(text);
        } catch (Refusal refusal) {
            throw refusal.at(name);
        }
    }
}
