package dev.dualctl.internal.link;

import dev.dualctl.internal.base.BadInputException;
import io.netty.handler.ipfilter.IpFilterRuleType;
import io.netty.handler.ipfilter.IpSubnetFilterRule;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;

/** The peers that may be talked to. An empty list sets no condition. */
public record AllowList(List<IpSubnetFilterRule> subnets) {
    public static final AllowList NONE = new AllowList(List.of());

    /** Reads numeric addresses, each with an optional prefix length: {@code 192.168.1.0/24}. */
    public static AllowList parse(List<String> peers) {
        return new AllowList(peers.stream().map(AllowList::subnet).toList());
    }

    public boolean isEmpty() {
        return subnets.isEmpty();
    }

    public boolean admits(InetSocketAddress peer) {
        return isEmpty() || subnets.stream().anyMatch(subnet -> subnet.matches(peer));
    }

    private static IpSubnetFilterRule subnet(String text) {
        String[] parts = text.split("/", 2);
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(parts[0]);
        if (address != null && (parts.length == 1 || parts[1].matches("\\d{1,3}"))) {
            int max = 8 * address.getAddress().length;
            int bits = parts.length == 1 ? max : Integer.parseInt(parts[1]);
            if (bits <= max) {
                return new IpSubnetFilterRule(address, bits, IpFilterRuleType.ACCEPT);
            }
        }
        throw new BadInputException(
                "expected a numeric address or a range such as 192.168.1.0/24, found \"" + text + '"');
    }
}
