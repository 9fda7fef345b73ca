/*
 * A Modbus TCP device on libmodbus, for tests: a heated tank that takes a step whenever its temperature is read.
 *
 *   input register 0     temperature, in hundredths of a degree, with its bytes swapped
 *   input register 1     inflow temperature, in hundredths of a degree
 *   holding register 0   heater, in hundredths of a percent
 *   holding register 1   setpoint, in tenths of a degree
 *   holding register 2   heartbeat
 *   holding registers 3 and 4 do nothing
 *   coil 0               manual
 *
 * Unit 1 is the device. Unit 9 is the test's way in: it moves nothing, is never refused, and may set these:
 *
 *   holding register 10  1: only function 6 writes; 2: every request is refused, as by a gateway; 3: writes are refused;
 *                        4: function 16 makes it hang up; 5: the sensors cannot be read
 *   holding register 11  the steps taken
 */
#include <arpa/inet.h>
#include <math.h>
#include <modbus/modbus.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/select.h>
#include <unistd.h>

enum { HEATER = 0, SETPOINT = 1, FAULT = 10, STEPS = 11, TEST_UNIT = 9 };
enum { ONLY_FUNCTION_6 = 1, GATEWAY_DOWN, WRITES_REFUSED, HANGS_UP, SENSORS_FAILED };

static modbus_mapping_t *map;
static double temperature = 20;

static void step(void) {
  double inflow = 20 + (map->tab_registers[STEPS]++ / 40 % 2);
  temperature += 0.2 * (inflow - temperature + 0.004 * map->tab_registers[HEATER]) + 0.02 * (drand48() - 0.5);
  uint16_t raw = (uint16_t)lround(100 * temperature);
  map->tab_input_registers[0] = (uint16_t)(raw << 8 | raw >> 8);
  map->tab_input_registers[1] = (uint16_t)lround(100 * inflow);
}

/* Returns -1 to hang up. */
static int answer(modbus_t *line) {
  uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];
  int length = modbus_receive(line, request);
  if (length <= 0) return length;
  int function = request[7];
  int fault = request[6] == TEST_UNIT ? 0 : map->tab_registers[FAULT];
  int many = function == MODBUS_FC_WRITE_MULTIPLE_REGISTERS;
  if (fault == HANGS_UP && many) return -1;
  if (fault == ONLY_FUNCTION_6 && many) return modbus_reply_exception(line, request, MODBUS_EXCEPTION_ILLEGAL_FUNCTION);
  if (fault == GATEWAY_DOWN) return modbus_reply_exception(line, request, MODBUS_EXCEPTION_GATEWAY_TARGET);
  if (fault == WRITES_REFUSED && (many || function == MODBUS_FC_WRITE_SINGLE_REGISTER)) {
    return modbus_reply_exception(line, request, MODBUS_EXCEPTION_SLAVE_OR_SERVER_FAILURE);
  }
  if (fault == SENSORS_FAILED && function == MODBUS_FC_READ_INPUT_REGISTERS) {
    return modbus_reply_exception(line, request, MODBUS_EXCEPTION_SLAVE_OR_SERVER_FAILURE);
  }
  if (request[6] != TEST_UNIT && function == MODBUS_FC_READ_INPUT_REGISTERS) step();
  return modbus_reply(line, request, length, map);
}

int main(void) {
  modbus_t *line = modbus_new_tcp("127.0.0.1", 0);
  map = modbus_mapping_new(1, 0, 12, 2);
  map->tab_registers[SETPOINT] = 300;
  int server = modbus_tcp_listen(line, 8);
  struct sockaddr_in address;
  socklen_t size = sizeof address;
  if (server < 0 || getsockname(server, (struct sockaddr *)&address, &size) < 0) return 1;
  fprintf(stderr, "listening on 127.0.0.1:%d\n", ntohs(address.sin_port));
  alarm(120);

  fd_set open;
  FD_ZERO(&open);
  FD_SET(server, &open);
  for (fd_set ready = open; select(FD_SETSIZE, &ready, NULL, NULL, NULL) > 0; ready = open) {
    for (int socket = 0; socket < FD_SETSIZE; socket++) {
      if (!FD_ISSET(socket, &ready)) continue;
      if (socket == server) {
        int client = accept(server, NULL, NULL);
        if (client >= 0) FD_SET(client, &open);
      } else if (modbus_set_socket(line, socket) < 0 || answer(line) < 0) {
        close(socket);
        FD_CLR(socket, &open);
      }
    }
  }
  return 1;
}
