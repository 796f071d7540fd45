<!-- Two elections of shares. Together they are too much. -->
<Messages>
  <AppHdr xmlns="urn:iso:std:iso:20022:tech:xsd:head.001.001.02">
    <Fr><OrgId><Nm>Example Bank</Nm></OrgId></Fr>
    <To><OrgId><Nm>DTC</Nm></OrgId></To>
    <BizMsgIdr>ELECT-1</BizMsgIdr>
    <MsgDefIdr>seev.033.002.12</MsgDefIdr>
    <CreDt>2026-03-06T10:00:00</CreDt>
  </AppHdr>
  <Document xmlns="urn:iso:std:iso:20022:tech:xsd:seev.033.002.12">
    <CorpActnInstr>
      <CorpActnGnlInf>
        <CorpActnEvtId>310500</CorpActnEvtId>
        <OffclCorpActnEvtId>US310500</OffclCorpActnEvtId>
        <EvtTp><Cd>DVOP</Cd></EvtTp>
      </CorpActnGnlInf>
      <AcctDtls><SfkpgAcct>00000042</SfkpgAcct></AcctDtls>
      <CorpActnInstr>
        <OptnNb><Nb>002</Nb></OptnNb>
        <OptnTp><Cd>SECU</Cd></OptnTp>
        <SctiesQtyOrInstdAmt>
          <SctiesQty><InstdQty><Qty><Unit>600</Unit></Qty></InstdQty></SctiesQty>
        </SctiesQtyOrInstdAmt>
      </CorpActnInstr>
    </CorpActnInstr>
  </Document>
  <AppHdr xmlns="urn:iso:std:iso:20022:tech:xsd:head.001.001.02">
    <Fr><OrgId><Nm>Example Bank</Nm></OrgId></Fr>
    <To><OrgId><Nm>DTC</Nm></OrgId></To>
    <BizMsgIdr>ELECT-2</BizMsgIdr>
    <MsgDefIdr>seev.033.002.12</MsgDefIdr>
    <CreDt>2026-03-12T15:30:00</CreDt>
  </AppHdr>
  <Document xmlns="urn:iso:std:iso:20022:tech:xsd:seev.033.002.12">
    <CorpActnInstr>
      <CorpActnGnlInf>
        <CorpActnEvtId>310500</CorpActnEvtId>
        <OffclCorpActnEvtId>US310500</OffclCorpActnEvtId>
        <EvtTp><Cd>DVOP</Cd></EvtTp>
      </CorpActnGnlInf>
      <AcctDtls><SfkpgAcct>00000042</SfkpgAcct></AcctDtls>
      <CorpActnInstr>
        <OptnNb><Nb>002</Nb></OptnNb>
        <OptnTp><Cd>SECU</Cd></OptnTp>
        <SctiesQtyOrInstdAmt>
          <SctiesQty><InstdQty><Qty><Unit>500</Unit></Qty></InstdQty></SctiesQty>
        </SctiesQtyOrInstdAmt>
      </CorpActnInstr>
    </CorpActnInstr>
  </Document>
</Messages>
