package prorata.books.statement;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Base64;
import org.springframework.core.io.ClassPathResource;
import org.thymeleaf.context.Context;
import org.thymeleaf.spring6.SpringTemplateEngine;
import org.thymeleaf.templateresolver.ClassLoaderTemplateResolver;
import prorata.platform.value.Sha256;

/** A template that carries its own style, and a content security policy that allows that style and no script. */
public final class LonePage {
    private final SpringTemplateEngine templates = new SpringTemplateEngine();
    private final String template;
    private final String style;
    private final String policy;

    /** @param allowed further directives of the policy, each with its semicolon and a space */
    public LonePage(String template, String styleSheet, String allowed) {
        ClassLoaderTemplateResolver resolver = new ClassLoaderTemplateResolver(LonePage.class.getClassLoader());
        resolver.setCharacterEncoding(UTF_8.name());
        templates.setTemplateResolver(resolver);
        this.template = template;
        style = read(styleSheet);
        String hash = Base64.getEncoder()
                .encodeToString(
                        new Sha256().bytes(style.getBytes(UTF_8)).finish().bytes());
        policy = "default-src 'none'; style-src 'sha256-" + hash + "'; " + allowed
                + "base-uri 'none'; form-action 'none'";
    }

    public String policy() {
        return policy;
    }

    public void write(Context context, OutputStream out) throws IOException {
        context.setVariable("policy", policy);
        context.setVariable("style", style);
        Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        templates.process(template, context, writer);
        writer.flush();
    }

    /** A browser hashes the style after it has turned every line ending into a line feed. */
    private static String read(String styleSheet) {
        try {
            return new ClassPathResource(styleSheet, LonePage.class.getClassLoader())
                    .getContentAsString(UTF_8)
                    .replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
