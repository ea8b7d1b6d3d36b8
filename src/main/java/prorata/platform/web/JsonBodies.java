package prorata.platform.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.lang.reflect.Type;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.HandlerInterceptor;
import prorata.platform.json.Json;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Reads a {@code @RequestBody} record: within its size limit, strictly, and whatever Content-Type it came with. */
@Component
final class JsonBodies implements HandlerMethodArgumentResolver, HandlerInterceptor {
    private static final byte[] NO_FIELDS = {'{', '}'};
    /** An object, an array, one bare value, or nothing. */
    private static final Pattern JSON_START = Pattern.compile(
            "(?s)[\u00EF\u00BB\u00BF\u00FE\u00FF]{0,3}\\s*+(?:[{\\[].*|null|true|false|\"[^\"]*+\"|-?[0-9][0-9.eE+-]*+)?\\s*+");

    private final BodyBudget budget = new BodyBudget();

    @Override
    public boolean supportsParameter(MethodParameter parameter) {
        return parameter.hasParameterAnnotation(RequestBody.class)
                && parameter.getParameterType().isRecord();
    }

    @Override
    public Object resolveArgument(
            MethodParameter parameter,
            @Nullable ModelAndViewContainer container,
            NativeWebRequest webRequest,
            @Nullable WebDataBinderFactory binders)
            throws IOException, InterruptedException {
        HttpServletRequest request = requireNonNull(webRequest.getNativeRequest(HttpServletRequest.class));
        BodyLimit declared = parameter.getMethodAnnotation(BodyLimit.class);
        if (parameter.getParameterType() != JsonOrFile.class) {
            return parse(request, request.getInputStream(), parameter.getGenericParameterType(), declared);
        }

        byte[] start = request.getInputStream().readNBytes(BodyBudget.SMALL);
        InputStream body = new SequenceInputStream(new ByteArrayInputStream(start), request.getInputStream());
        // Without its zeros, JSON in UTF-16 looks like any other.
        boolean isJson = JSON_START
                .matcher(new String(start, ISO_8859_1).replace("\0", ""))
                .matches();
        Type type = ResolvableType.forMethodParameter(parameter).getGeneric(0).toClass();
        return new JsonOrFile<>(isJson ? parse(request, body, type, declared) : null, body);
    }

    @Override
    public void afterCompletion(
            HttpServletRequest request, HttpServletResponse response, Object handler, @Nullable Exception failure) {
        budget.release(request);
    }

    private Object parse(HttpServletRequest request, InputStream in, Type type, @Nullable BodyLimit declared)
            throws IOException, InterruptedException {
        byte[] body = read(request, in, declared == null ? BodyLimit.DEFAULT : declared.value());
        return Json.request(body.length == 0 ? NO_FIELDS : body, type, declared != null && declared.manyTokens());
    }

    private byte[] read(HttpServletRequest request, InputStream in, int limit)
            throws IOException, InterruptedException {
        long length = request.getContentLengthLong();
        if (length > limit) {
            throw tooLarge(limit);
        }
        int most = length < 0 ? limit : (int) length;
        byte[] start = in.readNBytes(Math.min(most, BodyBudget.SMALL) + 1);
        if (start.length <= BodyBudget.SMALL) {
            return start;
        }
        budget.reserve(request, most);
        byte[] body = new SequenceInputStream(new ByteArrayInputStream(start), in).readNBytes(most + 1);
        if (body.length > limit) {
            throw tooLarge(limit);
        }
        return body;
    }

    private static Refusal tooLarge(int limit) {
        return new Refusal(Code.TOO_LARGE, "The body is larger than this route's limit of " + (limit >> 10) + " KiB.");
    }
}
