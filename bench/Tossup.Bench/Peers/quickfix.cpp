// QuickFIX C++ at its fastest: no log, dictionary or store, and the same short report as QuickFixAcceptor.cs.
// Usage: quickfix CLIENT_COMP_ID PORT
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <quickfix/Application.h>
#include <quickfix/NullStore.h>
#include <quickfix/Session.h>
#include <quickfix/SessionFactory.h>
#include <quickfix/ThreadedSocketConnection.h>

struct Acceptor : FIX::NullApplication {
  FIX::Session* session = nullptr;

  void fromApp(const FIX::Message& request, const FIX::SessionID&) throw() override {
    namespace tag = FIX::FIELD;
    FIX::Message report;
    report.getHeader().setField(tag::MsgType, "8");
    for (int echoed : {tag::ClOrdID, tag::Symbol, tag::Side}) report.setField(echoed, request.getField(echoed));
    for (int one : {tag::OrderID, tag::ExecID, tag::LeavesQty}) report.setField(one, "1");
    for (int zero : {tag::ExecType, tag::OrdStatus, tag::CumQty}) report.setField(zero, "0");
    session->send(report);
  }
};

int main(int, char** argv) {
  FIX::Dictionary settings;
  settings.setString("ConnectionType", "acceptor");
  settings.setString("DefaultApplVerID", "FIX.5.0SP2");
  settings.setString("StartTime", "00:00:00");
  settings.setString("EndTime", "00:00:00");
  settings.setBool("UseDataDictionary", false);
  settings.setBool("PersistMessages", false);

  Acceptor acceptor;
  FIX::NullStoreFactory store;
  FIX::SessionFactory factory(acceptor, store, nullptr);
  FIX::SessionID id("FIXT.1.1", "KalshiNR", argv[1]);
  acceptor.session = factory.create(id, settings);

  // The library's own acceptors listen on every interface. This is the loop of its threaded one, on the loopback alone.
  sockaddr_in address{AF_INET, htons(std::stoi(argv[2])), {htonl(INADDR_LOOPBACK)}, {}};
  int listener = socket(AF_INET, SOCK_STREAM, 0), on = 1;
  if (bind(listener, reinterpret_cast<sockaddr*>(&address), sizeof address) != 0 || listen(listener, 8) != 0) return 1;
  for (int client; (client = accept(listener, nullptr, nullptr)) >= 0;) {
    setsockopt(client, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    FIX::ThreadedSocketConnection connection(client, {id}, nullptr);
    while (connection.read()) {}
  }
}
