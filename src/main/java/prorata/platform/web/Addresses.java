package prorata.platform.web;

import java.net.InetAddress;
import java.net.UnknownHostException;
import prorata.platform.settings.SetupException;
import prorata.refusal.Refusal;

/** Where the server listens. */
public final class Addresses {
    private Addresses() {}

    public static InetAddress of(String host) {
        try {
            return InetAddress.getByName(host);
        } catch (UnknownHostException e) {
            throw new SetupException(
                    "PRORATA_HOST is " + Refusal.quote(host) + ", which is not an address of this machine.", e);
        }
    }

    public static String url(String host, int port) {
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
