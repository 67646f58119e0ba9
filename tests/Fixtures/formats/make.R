# Writes the files in this folder with other programs' libraries (haven's ReadStat, and openxlsx), so that the
# readers are not tested against themselves alone. Run it here: Rscript make.R
library(haven)
library(openxlsx)

visits <- data.frame(
  patient = c("007", "008", "Zoë"),
  year = c(2019L, 2020L, NA),
  fbs = c(110.5, tagged_na("a"), tagged_na("z")),
  visit = as.Date(c("1959-12-31", "2020-02-29", NA)),
  drawn = as.POSIXct(c("2020-01-31 08:30:00", "2020-02-29 23:59:59", NA), tz = "UTC"),
  arm = labelled(c(1L, 2L, NA), c(control = 1L, treated = 2L)))
for (version in c(8, 10, 12, 13, 14, 15)) {
  release <- c("8" = 113, "10" = 114, "12" = 115, "13" = 117, "14" = 118, "15" = 119)[[as.character(version)]]
  write_dta(visits, sprintf("visits_%d.dta", release), version = version)
}
write_dta(data.frame(id = 1:3, remark = c(strrep("long ", 600), "", "short")), "remarks.dta", version = 14)

book <- createWorkbook()
addWorksheet(book, "Cover")
writeData(book, "Cover", c("Clinic export", "Not for sharing"))
addWorksheet(book, "Visits")
writeData(book, "Visits", "Visits by year")
writeData(book, "Visits", startRow = 3, keepNA = TRUE, data.frame(
  patient = c(7, 8), visit = as.Date(c("2020-01-31", "2020-02-29")), fbs = c(110.5, NA), treated = c(TRUE, FALSE)))
addStyle(book, "Visits", createStyle(numFmt = "00000"), rows = 4:5, cols = 1)
writeData(book, "Visits", data.frame("Total", NA, 110.5), startRow = 7, colNames = FALSE)
addWorksheet(book, "Sites")
writeData(book, "Sites", data.frame(site = c("north", "south"), beds = c(12, 30)))
book$core <- sub("<dc:creator>.*</dc:creator>", "", book$core)
saveWorkbook(book, "clinic.xlsx", overwrite = TRUE)
