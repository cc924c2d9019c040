// A QuickFIX initiator that is driven by lines of text.
//
//   initiator SETTINGS DICTIONARY PASSWORD
//
// The line "start" connects. Any other line is a message to send, with | for SOH.
// It prints "in MESSAGE" for each message that passed validation, and "out MESSAGE"
// for each session-level message that it sends, which is where a Reject would show.
#include <quickfix/Application.h>
#include <quickfix/DataDictionary.h>
#include <quickfix/FileStore.h>
#include <quickfix/Session.h>
#include <quickfix/SessionSettings.h>
#include <quickfix/SocketInitiator.h>

#include <algorithm>
#include <iostream>
#include <mutex>

class Printer : public FIX::NullApplication {
 public:
  explicit Printer(std::string password) : password_(std::move(password)) {}

  void toAdmin(FIX::Message& m, const FIX::SessionID&) override {
    if (m.getHeader().getField(FIX::FIELD::MsgType) == FIX::MsgType_Logon) {
      m.setField(FIX::Password(password_));
    }
    print("out", m);
  }
  void fromAdmin(const FIX::Message& m, const FIX::SessionID&) noexcept override { print("in", m); }
  void fromApp(const FIX::Message& m, const FIX::SessionID&) noexcept override { print("in", m); }
  void onLogon(const FIX::SessionID&) override {
    std::lock_guard<std::mutex> lock(printing_);
    std::cout << "ready" << std::endl;
  }

 private:
  void print(const char* way, const FIX::Message& m) {
    std::string text = m.toString();
    std::replace(text.begin(), text.end(), '\001', '|');
    std::lock_guard<std::mutex> lock(printing_);
    std::cout << way << ' ' << text << std::endl;
  }

  std::string password_;
  std::mutex printing_;
};

int main(int argc, char** argv) try {
  if (argc != 4) {
    std::cerr << "usage: initiator SETTINGS DICTIONARY PASSWORD\n";
    return 2;
  }
  FIX::SessionSettings settings(argv[1]);
  FIX::DataDictionary dictionary(argv[2]);
  Printer printer(argv[3]);
  FIX::FileStoreFactory store(settings);
  FIX::SocketInitiator initiator(printer, store, settings);
  const FIX::SessionID session = *settings.getSessions().begin();

  for (std::string line; std::getline(std::cin, line);) {
    if (line == "start") {
      initiator.start();
      continue;
    }
    line = "8=FIX.4.4|9=0|" + line + "|10=000|";
    std::replace(line.begin(), line.end(), '|', '\001');
    FIX::Message m(line, dictionary, false);
    FIX::Session::sendToTarget(m, session);
  }
  initiator.stop(true);
} catch (const std::exception& e) {
  std::cerr << e.what() << '\n';
  return 1;
}
