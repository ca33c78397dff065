#include <gmock/gmock.h>

#include "tests/support/shell.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

TEST(RealPaths, SpacesAndAccentsWorkFromSourceToCity) {
  const ScratchFolder folder;
  create_directory(folder / "Données d'été & Co");
  folder.write(
      "Données d'été & Co/Höhe 1.asc",
      "ncols 2\nnrows 2\nxllcorner 9.99\nyllcorner 49.99\ncellsize 0.01\n321 321\n321 321\n");
  folder.write("Données d'été & Co/bâti 2.geojson",
               R"({"type":"Feature","properties":{"HAUTEUR":"12,5"},"geometry":{"type":"Polygon",)"
               R"("coordinates":[[[10,50],[10.001,50],[10,50.001],[10,50]]]}})");
  const ChildOutcome imported =
      run_in(folder, R"(d="Données d'été & Co"; spokecity import "$d/bâti 2.geojson" --json )"
                     R"(--terrain "$d/Höhe 1.asc" --crs EPSG:4326 -o "$d/Groß Köris.cit")");
  ASSERT_EQ(imported.status, 0) << imported.err;
  EXPECT_THAT(imported.out, HasSubstr("HAUTEUR"));
  const ChildOutcome moved = run_in(folder, "mv Donn* moved && spokecity info moved/*.cit");
  EXPECT_THAT(moved.out,
              testing::AllOf(HasSubstr("Groß Köris"), HasSubstr("321"), HasSubstr("12.5")))
      << moved.err;
}

TEST(RealPaths, AGermanLocaleChangesNoByte) {
  const ScratchFolder folder;
  const std::string german = "LOCPATH=$PWD LC_ALL=de_DE.ISO-8859-1 ";
  if (run_in(folder, "localedef -i de_DE -f ISO-8859-1 ./de_DE.ISO-8859-1; " + german +
                         "locale decimal_point")
          .out != ",\n") {
    GTEST_SKIP() << "the package locales is not installed";
  }
  const std::string work =
      "spokecity generate --size 300x300 --origin 48.1,11.5 --offset 0.5,0 -o a.cit";
  const std::string rest = " && cksum a.cit a.terrain.tif && ";
  const ChildOutcome plain = run_in(folder, "LC_ALL=C " + work + rest + "spokecity info a.cit");
  ASSERT_EQ(plain.status, 0) << plain.err;
  EXPECT_EQ(run_in(folder, german + work + rest + german + "spokecity info a.cit").out, plain.out);
}

TEST(RealPaths, ADryRunOfInfoChecksItsFileAndFlags) {
  const ScratchFolder folder;
  folder.write("a.tgt", "<targets/>");
  const auto dry_run = [&](const std::string& arguments) {
    return run_in(folder, "spokecity info --dry-run " + arguments).err;
  };
  EXPECT_EQ(dry_run("a.tgt"), "");
  EXPECT_THAT(dry_run("none.cit"), HasSubstr("no such file"));
  EXPECT_THAT(dry_run("a.tgt --terrain flat"), HasSubstr("applies to a city"));
  EXPECT_THAT(dry_run("none.cit --origin north"), HasSubstr("decimal degrees"));
}

TEST(RealPaths, AFailedImportLeavesTheOldCity) {
  const ScratchFolder folder;
  folder.write("a.cit", "old");
  folder.write("cut.geojson", R"({"type":"FeatureCollection","features":[{"type":"Fea)");
  const ChildOutcome outcome = run_in(folder, "spokecity import cut.geojson -o a.cit");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("cut.geojson"));
  EXPECT_EQ(folder.read("a.cit"), "old");
}

}  // namespace
}  // namespace spokecity
