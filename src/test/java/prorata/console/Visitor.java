package prorata.console;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.web.util.HtmlUtils;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.TestLedger;

/** Uses the console over plain HTTP as a browser would: it keeps cookies, and posts forms with the last page's token. */
public final class Visitor {
    private static final Pattern TOKEN = Pattern.compile("name=\"token\" value=\"([^\"]+)\"");
    private static final String BOUNDARY = "a-boundary-that-no-test-file-holds";

    private final Supplier<String> address;
    private final Map<String, String> cookies;
    private String token = "";

    Visitor(TestLedger ledger) {
        this(() -> ledger.admin().address(), new ConcurrentHashMap<>());
    }

    public Visitor(Supplier<String> address, Map<String, String> cookies) {
        this.address = address;
        this.cookies = cookies;
    }

    /** With a new key of that principal. */
    static Visitor as(TestLedger ledger, String principal, String... scopes) {
        return new Visitor(ledger).signIn(ledger.admin().as(principal, scopes).key());
    }

    public Visitor signIn(String key) {
        get("/sign-in").expect(200);
        post("/sign-in", "key", key).expect(303);
        get("/sign-in");
        return this;
    }

    Map<String, String> cookies() {
        return cookies;
    }

    String token() {
        return token;
    }

    Answer get(String path) {
        return remember(send(request(path)));
    }

    /** What a reader sees of a page, which must open. */
    public String read(String path) {
        return textOf(get(path).expect(200));
    }

    /** @param fields names and values in turn */
    Answer post(String path, String... fields) {
        return remember(send(form(path, token, fields)));
    }

    /** Posts, and reads the page that the answer leads to. */
    public String submit(String path, String... fields) {
        return read(post(path, fields).expect(303).header("Location"));
    }

    /** Opens a payout's page, and sends one of its forms for the attempt that it shows. */
    String act(String payout, String action, String... fields) {
        return submit(payout + "/" + action, with(fields, "provider_key", valueOf(get(payout), "provider_key")));
    }

    static String[] with(String[] fields, String... more) {
        return Stream.concat(Stream.of(fields), Stream.of(more)).toArray(String[]::new);
    }

    HttpRequest.Builder form(String path, String withToken, String... fields) {
        StringBuilder body = new StringBuilder("token=" + withToken);
        for (int i = 0; i < fields.length; i += 2) {
            body.append('&').append(fields[i]).append('=').append(URLEncoder.encode(fields[i + 1], UTF_8));
        }
        return request(path)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(body.toString()));
    }

    Answer upload(String path, String content) {
        return upload(path, content.getBytes(UTF_8));
    }

    Answer upload(String path, byte[] content) {
        String part = "--" + BOUNDARY + "\r\nContent-Disposition: form-data; name=";
        String body = part + "\"token\"\r\n\r\n" + token + "\r\n" + part + "\"file\"; filename=\"<i>file.csv\"\r\n\r\n"
                + new String(content, ISO_8859_1) + "\r\n--" + BOUNDARY + "--\r\n";
        return remember(send(request(path)
                .header("Content-Type", "multipart/form-data; boundary=" + BOUNDARY)
                .POST(HttpRequest.BodyPublishers.ofString(body, ISO_8859_1))));
    }

    Answer send(HttpRequest.Builder request) {
        Answer answer = Client.send(request);
        for (String cookie : answer.headers().allValues("Set-Cookie")) {
            String[] pair = cookie.substring(0, cookie.indexOf(';')).split("=", 2);
            cookies.compute(pair[0], (name, old) -> pair[1].isEmpty() ? null : pair[1]);
        }
        return answer;
    }

    static String textOf(Answer page) {
        return HtmlUtils.htmlUnescape(page.body().replaceAll("<[^>]*>", " ").replaceAll("\\s+", " "));
    }

    /** The value of a preview's confirming button. */
    static String confirmation(Answer preview) {
        return valueOf(preview, "confirm");
    }

    /** Of the first hidden field or button of that name. */
    static String valueOf(Answer page, String name) {
        return Pattern.compile("name=\"" + name + "\" value=\"([^\"]*)\"")
                .matcher(page.body())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    /** What a browser would send for the form with that id, as names and values in turn, without its token. */
    static String[] filledIn(Answer page, String id) {
        String form = page.body().substring(page.body().indexOf(" id=\"" + id + "\""));
        return Pattern.compile("<input [^>]*>|<select .*?</select>", Pattern.DOTALL)
                .matcher(form.substring(0, form.indexOf("</form>")))
                .results()
                .map(MatchResult::group)
                .filter(tag -> !tag.contains("name=\"token\"")
                        && (!tag.contains("type=\"checkbox\"") || tag.contains(" checked")))
                .flatMap(tag -> Stream.of(
                        first(tag, "name=\"([^\"]*)\""),
                        first(tag, tag.contains("\" selected") ? "value=\"([^\"]*)\" selected" : "value=\"([^\"]*)\"")))
                .toArray(String[]::new);
    }

    /** Those fields with the nth of one name, from 0, typed over. */
    static String[] retyped(String[] fields, String name, int nth, String value) {
        String[] typed = fields.clone();
        int at = IntStream.range(0, fields.length)
                .filter(i -> i % 2 == 0 && fields[i].equals(name))
                .toArray()[nth];
        typed[at + 1] = value;
        return typed;
    }

    private static String first(String tag, String pattern) {
        Matcher found = Pattern.compile(pattern).matcher(tag);
        return found.find() ? HtmlUtils.htmlUnescape(found.group(1)) : "";
    }

    /** The targets of a page's links. */
    static List<String> linksOf(Answer page) {
        return Pattern.compile("<a [^>]*href=\"([^\"]*)\"")
                .matcher(page.body())
                .results()
                .map(link -> HtmlUtils.htmlUnescape(link.group(1)))
                .toList();
    }

    /** Each form that begins with a text field, as its action, a space and that field's name. */
    static List<String> formsOf(Answer page) {
        return Pattern.compile(
                        "action=\"([^\"]+)\">\\s*<input [^>]*name=\"token\"[^>]*>\\s*<label>\\s*<span>[^<]*</span>\\s*<input [^>]*name=\"(\\w+)")
                .matcher(page.body())
                .results()
                .map(form -> form.group(1) + " " + form.group(2))
                .toList();
    }

    private Answer remember(Answer page) {
        Matcher found = TOKEN.matcher(page.body());
        if (found.find()) {
            token = found.group(1);
        }
        return page;
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(address.get() + path));
        return cookies.isEmpty()
                ? request
                : request.header(
                        "Cookie",
                        cookies.entrySet().stream()
                                .map(cookie -> cookie.getKey() + "=" + cookie.getValue())
                                .collect(Collectors.joining("; ")));
    }
}
