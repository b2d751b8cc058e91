// Loads files into a database, and answers a query from it.

#include <iostream>

#include "stoa/database.h"

int main(int count, char** words) {
  if (count < 4) {
    std::cerr << "usage: load_and_ask DB QUERY_FILE DATA_FILE...\n";
    return 2;
  }
  try {
    stoa::Settings settings;
    settings.on_warning = [](const std::string& warning) { std::cerr << "warning: " << warning << '\n'; };
    stoa::Database database(words[1], stoa::Database::Access::create, settings);
    const stoa::ChangeSummary summary = database.load({words + 3, words + count});
    std::cerr << summary.database.loaded_facts << " facts loaded, " << summary.database.derived_facts
              << " derived\n";
    database.query(stoa::read_text(words[2]), {.write = [](std::string_view text) { std::cout << text; }});
  } catch (const stoa::Error& error) {
    std::cerr << error.what() << '\n';
    return static_cast<int>(error.kind());
  }
}
