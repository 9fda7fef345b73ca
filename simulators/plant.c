/* The plant of paper.yaml as a client of the binary format, in C99 and POSIX.
 *
 *     cc -o plant simulators/plant.c
 *     dualctl run config/paper-binary.yaml --log runs/c
 *     ./plant 127.0.0.1 7600          (in a second terminal)
 */
#define _POSIX_C_SOURCE 200809L
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

static int connect_to(const char *host, const char *port) {
    struct addrinfo hints = {.ai_family = AF_INET, .ai_socktype = SOCK_STREAM}, *peer;
    int on = 1;
    if (getaddrinfo(host, port, &hints, &peer) != 0) {
        fprintf(stderr, "cannot find %s:%s\n", host, port);
        exit(1);
    }
    int link = socket(peer->ai_family, peer->ai_socktype, peer->ai_protocol);
    if (link < 0 || connect(link, peer->ai_addr, peer->ai_addrlen) != 0) {
        perror("connect");
        exit(1);
    }
    freeaddrinfo(peer);
    setsockopt(link, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    return link;
}

/* Uniform, with a variance of 0.09. */
static double disturbance(void) {
    return 1.0392 * ((double) rand() / RAND_MAX - 0.5);
}

int main(int argc, char **argv) {
    int link = connect_to(argc > 1 ? argv[1] : "127.0.0.1", argc > 2 ? argv[2] : "7600");
    double x[2] = {0, 0}, u[1];
    long steps = 0;
    signal(SIGPIPE, SIG_IGN); /* The controller hangs up at its horizon. */

    /* The doubles travel as they lie in memory, so byteOrder must be this machine's. */
    while (send(link, x, sizeof x, 0) == sizeof x && recv(link, u, sizeof u, MSG_WAITALL) == sizeof u) {
        x[0] = 1.2 * x[0] + x[1] + disturbance();
        x[1] = x[1] + u[0] + disturbance();
        steps++;
    }
    printf("%ld steps\n", steps);
    return close(link);
}
