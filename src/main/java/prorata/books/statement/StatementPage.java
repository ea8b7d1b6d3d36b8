package prorata.books.statement;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Base64;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.thymeleaf.context.Context;
import prorata.platform.organisation.Logo;

/** A statement as one page to read, print or save. It loads nothing and runs nothing. */
public final class StatementPage {
    private static final LonePage PAGE = new LonePage("statement/page.html", "statement/page.css", "img-src data:; ");

    public static final String MEDIA_TYPE = "text/html; charset=utf-8";
    public static final String POLICY = PAGE.policy();

    private StatementPage() {}

    public static void write(PeriodStatement statement, @Nullable Letterhead letterhead, OutputStream out)
            throws IOException {
        Context context = new Context(Locale.ROOT);
        context.setVariable("printed", PrintedStatement.of(statement));
        context.setVariable("sender", letterhead);
        Logo logo = letterhead == null ? null : letterhead.logo();
        if (logo != null) {
            context.setVariable(
                    "logo",
                    "data:" + logo.mediaType() + ";base64,"
                            + Base64.getEncoder().encodeToString(logo.content()));
        }
        PAGE.write(context, out);
    }
}
