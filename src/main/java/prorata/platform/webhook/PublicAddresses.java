package prorata.platform.webhook;

import java.math.BigInteger;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.List;
import java.util.stream.Stream;
import prorata.platform.web.Addresses;

/** Tells the public internet from this machine, its network and its host's services. */
final class PublicAddresses {
    private static final List<Range> RESERVED = Stream.of(
                    "0.0.0.0/8",
                    "10.0.0.0/8",
                    "100.64.0.0/10",
                    "127.0.0.0/8",
                    "169.254.0.0/16",
                    "172.16.0.0/12",
                    "192.0.0.0/24",
                    "192.168.0.0/16",
                    "198.18.0.0/15",
                    "224.0.0.0/3",
                    // Teredo and 6to4 carry an IPv4 address inside, which could be a private one.
                    "2001::/32",
                    "2002::/16")
            .map(Range::parse)
            .toList();
    private static final Range GLOBAL_UNICAST = Range.parse("2000::/3");

    private record Range(BigInteger prefix, int bytes, int hostBits) {
        static Range parse(String cidr) {
            int slash = cidr.indexOf('/');
            byte[] address = Addresses.of(cidr.substring(0, slash)).getAddress();
            int hostBits = address.length * Byte.SIZE - Integer.parseInt(cidr.substring(slash + 1));
            return new Range(new BigInteger(1, address).shiftRight(hostBits), address.length, hostBits);
        }

        boolean holds(InetAddress address) {
            return address.getAddress().length == bytes
                    && new BigInteger(1, address.getAddress())
                            .shiftRight(hostBits)
                            .equals(prefix);
        }
    }

    private PublicAddresses() {}

    static boolean isPublic(InetAddress address) {
        return (address instanceof Inet4Address || GLOBAL_UNICAST.holds(address))
                && RESERVED.stream().noneMatch(range -> range.holds(address));
    }
}
