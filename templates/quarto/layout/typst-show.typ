#import "/_sap/layout/pages.typ": sap-caption, sap-entry, sap-own-table, sap-report

#show: sap-report.with(
  title: [$sap-title$],
  running-title: [$sap-running-title$],
  subtitle: [$sap-subtitle$],
  byline: [$sap-byline$],
  date: [$sap-date$],
  abstract: [$abstract$],
  notice: [$sap-notice$],
  stamp: [$sap-stamp$],
  $sap-look$,
  lang: "$lang$",
  turned: $if(sap-turned)$true$else$false$endif$,
  contents: [$sap-contents$],
)
