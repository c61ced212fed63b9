#' Groups and layers
#'
#' A group is people who are alike, such as an age. A layer is one way of meeting people:
#'
#' * On `eg_edges()` contacts last, so only the first along each infects.
#' * On `eg_casual()` every contact is with a new person.
#' * In `eg_households()` everyone is in exactly one.
#' * `eg_cliques()` are classes, teams or triangles, of which a person may be in several.
#'
#' @param name That of the group or the layer.
#' @param size For a group, its size on any scale. For cliques, the one size that they all have.
#' @param susceptibility,infectivity What the hazard of each contact with a member, or by one, is multiplied by.
#' @param contacts A person's mean contacts; or a matrix of those that a person of each row's group has in each
#'   column's, which is matched to the groups by its dimnames. It may be what `socialmixr::contact_matrix()` returns, a
#'   data frame, the path of a file, or an [eg_matrix()]. For households it has the contacts at home, and who lives with
#'   whom is drawn to match it.
#' @param degrees In place of `contacts`, a [network][eg_networks], or a list of them by group.
#' @param mixing With `degrees`, a matrix of the shares of each row's contacts that go to each column's group.
#' @param turnover The rate at which an edge ends, and each of its ends takes a new partner.
#' @param strength What the profile is multiplied by on this layer.
#' @param secondary_attack_rate In place of a strength, the share of its contacts there whom a case infects.
#' @param sizes,weights Sizes, and how many cliques have each. A `table()` of sizes is both, and so is one of ids,
#'   such as `table(id = people$household)`. Weights that have names go by them.
#' @param compositions In their place, a data frame with a column for each group, and one called `weight`; or a
#'   table with a row for each person.
#' @param file,sheet,where In their place, a data frame or a file with a row for each size, household or person; its
#'   sheet; and conditions that its rows must meet.
#' @param column,household Its column of weights or of each person's age, and its column of households' ids.
#' @param counts Whether its weights count `"households"` or `"people"`.
#' @param memberships The [distribution][eg_networks] of how many cliques a person is in.
#' @param size_exponent Each hazard in a clique is divided by (size - 1) to this power.
#' @return A part of a model.
#' @examples
#' ages <- c("child", "adult")
#' model <- eg_model(
#'   groups = list(eg_group("child", 1, susceptibility = 0.5), eg_group("adult", 3)),
#'   layers = list(
#'     eg_households("home", sizes = 1:4, weights = c(3, 4, 2, 2), secondary_attack_rate = 0.2),
#'     eg_cliques("teams", size = 3, memberships = eg_poisson(0.5)),
#'     eg_edges("friends", degrees = eg_poisson(2)),
#'     eg_casual("street", contacts = matrix(c(6, 1, 3, 5), 2, dimnames = list(ages, ages)))
#'   ),
#'   profile = eg_sir(eg_exponential(mean = 4)),
#'   calibrate = list(doubling_time = 4)
#' )
#' solve(model)$layers$home
#' @name eg_layers
NULL

#' @rdname eg_layers
#' @export
eg_group <- function(name, size, susceptibility, infectivity) part(NULL, given())

#' @rdname eg_layers
#' @export
eg_edges <- function(name, contacts, degrees, mixing, turnover, strength, secondary_attack_rate) part("edges", given())

#' @rdname eg_layers
#' @export
eg_casual <- function(name, contacts, degrees, mixing, strength) part("casual", given())

#' @rdname eg_layers
#' @export
eg_households <- function(name, sizes, weights, compositions, file, sheet, column, size_exponent, strength,
                          secondary_attack_rate, where, household, counts, contacts) {
  keys <- given()
  is_reading <- names(keys) %in% c("sheet", "column", "where", "household")
  if (!missing(compositions) && any(is_reading)) {
    keys <- replace(keys, "compositions", list(c(list(file = compositions), keys[is_reading])))[!is_reading]
  }
  part("households", paired(keys, "sizes"))
}

#' @rdname eg_layers
#' @export
eg_cliques <- function(name, size, sizes, weights, memberships, size_exponent, strength, secondary_attack_rate) {
  part("cliques", paired(given(), "sizes"))
}

#' Censuses and contact matrices
#'
#' These say how to read a census for the `groups` of [eg_model()], and a matrix for the `contacts` or the `mixing` of a
#' [layer][eg_layers]. Most tables need neither, and can be given as they are.
#'
#' @param file A data frame, or the path of a file.
#' @param matrix A matrix, a data frame, or the path of a file.
#' @param sheet The sheet of a workbook.
#' @param column The column of sizes, or that of a matrix's entries if it has a row for each pair of groups.
#' @param where Conditions that rows must meet, such as `"country=Peru"`.
#' @param bands The first age of each band. A census is summed into these, or else into those of the model's matrices.
#'   For a matrix, they label its rows and columns.
#' @param participants Whether the people who were asked are in the `"rows"` or the `"columns"`.
#' @param values What the entries are: `"mean"` contacts, rates `"per-capita"`, or `"totals"` between whole groups.
#' @return A part of a model.
#' @examples
#' census <- data.frame(age = c("0-9", "10-17", "18-64", "65+"), people = c(8, 6, 41, 12) * 1e6)
#' turned <- matrix(c(7.9, 5.7, 1.5, 9.3), 2)
#' model <- eg_model(
#'   groups = eg_census(census, bands = c(0, 18)),
#'   layers = eg_casual("daily", contacts = eg_matrix(turned, participants = "columns", bands = c(0, 18))),
#'   profile = eg_sir(eg_exponential(mean = 4), rate = 0.04)
#' )
#' solve(model)$network$r0
#' @export
eg_census <- function(file, sheet, column, where, bands) structure(as_tree(given(), "groups"), class = "eg_part")

#' @rdname eg_census
#' @export
eg_matrix <- function(matrix, participants, values, bands, sheet, column, where) {
  keys <- given("matrix")
  source <- as_contacts(matrix)
  if (!identical(names(source), "file")) source <- list(matrix = source)
  structure(as_tree(c(source, keys), "contacts"), class = "eg_part")
}
