package prorata.platform.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.standardwebhooks.exceptions.EmptyWebhookSecretException;
import com.standardwebhooks.exceptions.WebhookSigningException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.hc.client5.http.SystemDefaultDnsResolver;
import org.apache.hc.client5.http.classic.methods.HttpPost;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.ContentType;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.TimeValue;
import prorata.platform.events.Event;
import prorata.platform.json.Json;

/** Signs and posts one event. It follows no redirect, and uses no proxy, since either would get round the address check. */
final class Sender implements AutoCloseable {
    static final Duration DEADLINE = Duration.ofSeconds(15);
    private static final int MOST_BYTES_WORTH_READING = 4096;

    private final ScheduledThreadPoolExecutor deadlines = new ScheduledThreadPoolExecutor(1);
    private final CloseableHttpClient client;

    Sender(boolean allowPrivate) {
        deadlines.setRemoveOnCancelPolicy(true);
        client = HttpClients.custom()
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setDnsResolver(allowPrivate ? SystemDefaultDnsResolver.INSTANCE : new PublicOnly())
                        .setDefaultConnectionConfig(ConnectionConfig.custom()
                                .setValidateAfterInactivity(TimeValue.ofSeconds(1))
                                .build())
                        .setMaxConnPerRoute(Webhooks.MAX_ENDPOINTS)
                        .setMaxConnTotal(2 * Webhooks.MAX_ENDPOINTS)
                        .build())
                .disableRedirectHandling()
                .disableAutomaticRetries()
                .disableCookieManagement()
                .disableContentCompression()
                .setUserAgent("Prorata")
                .build();
    }

    /** The addresses checked are those connected to, so a name cannot change its answer in between. */
    static final class PublicOnly extends SystemDefaultDnsResolver {
        @Override
        public InetAddress[] resolve(String host) throws UnknownHostException {
            InetAddress[] addresses = super.resolve(host);
            if (!Arrays.stream(addresses).allMatch(PublicAddresses::isPublic)) {
                throw new UnknownHostException(
                        host
                                + " is a private, loopback or link-local address; PRORATA_WEBHOOK_ALLOW_PRIVATE=true allows those");
            }
            return addresses;
        }
    }

    /** @return the endpoint's status code */
    int send(Webhook webhook, String messageId, Event event, Instant now) throws IOException {
        String body = Json.text(event);
        HttpPost post = new HttpPost(webhook.url());
        post.setHeader("webhook-id", messageId);
        post.setHeader("webhook-timestamp", now.getEpochSecond());
        post.setHeader("webhook-signature", sign(webhook, messageId, now, body));
        post.setEntity(new ByteArrayEntity(body.getBytes(UTF_8), ContentType.APPLICATION_JSON));
        Future<?> deadline = deadlines.schedule(post::cancel, DEADLINE.toMillis(), TimeUnit.MILLISECONDS);
        try (ClassicHttpResponse response = client.executeOpen(null, post, null)) {
            discardBody(post, response);
            return response.getCode();
        } catch (IOException | CancellationException e) {
            throw deadline.isDone()
                    ? new IOException("timed out after " + DEADLINE.toSeconds() + " seconds", e)
                    : new IOException(e.getMessage(), e);
        } finally {
            deadline.cancel(false);
        }
    }

    /** Reading a short body keeps the connection for the next event. A long one is cut off. */
    private static void discardBody(HttpPost post, ClassicHttpResponse response) throws IOException {
        if (response.getEntity() != null) {
            long length = response.getEntity().getContentLength();
            if (length >= 0 && length <= MOST_BYTES_WORTH_READING) {
                response.getEntity().writeTo(OutputStream.nullOutputStream());
            } else {
                post.cancel();
                response.setEntity(null);
            }
        }
    }

    private static String sign(Webhook webhook, String messageId, Instant now, String body) {
        try {
            return new com.standardwebhooks.Webhook(webhook.secret()).sign(messageId, now.getEpochSecond(), body);
        } catch (WebhookSigningException | EmptyWebhookSecretException e) {
            throw new IllegalStateException("Cannot sign for " + webhook, e);
        }
    }

    @Override
    public void close() {
        client.close(CloseMode.IMMEDIATE);
        deadlines.shutdownNow();
    }
}
