AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: idfcast, rainfall intensity-duration-frequency curves for Canada

Resources:
  Data:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BucketEncryption:
        ServerSideEncryptionConfiguration:
          - ServerSideEncryptionByDefault:
              SSEAlgorithm: AES256
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true

  Gateway:
    Type: AWS::Serverless::Api
    Properties:
      StageName: live
      OpenApiVersion: 3.0.1 # Without this, SAM adds a second stage.
      EndpointConfiguration:
        Type: REGIONAL
      BinaryMediaTypes: ["*~1*"] # Uploads keep their encoding, and the site's files can be compressed.
      MethodSettings:
        - ResourcePath: /*
          HttpMethod: "*"
          ThrottlingRateLimit: 50
          ThrottlingBurstLimit: 100

  Api:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
    Properties:
      CodeUri: .
      Handler: handler.handler
      Runtime: python3.13
      Architectures: [arm64]
      MemorySize: 1024
      Timeout: 28
      Environment:
        Variables:
          IDFCAST_DATA: !Sub s3://${Data}/store
      LoggingConfig:
        LogGroup: !Ref Logs
      Policies:
        - Statement:
            - Effect: Allow
              Action: s3:GetObject
              Resource: !Sub ${Data.Arn}/store/*
            # Without this, S3 reports a missing key as forbidden, and an empty store looks broken.
            - Effect: Allow
              Action: s3:ListBucket
              Resource: !GetAtt Data.Arn
      Events:
        Routes:
          Type: Api
          Properties: { RestApiId: !Ref Gateway, Path: "/v1/{proxy+}", Method: ANY }

  Site:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
    Properties:
      CodeUri: .
      Handler: handler.handler
      Runtime: python3.13
      Architectures: [arm64]
      MemorySize: 256
      Timeout: 10
      LoggingConfig:
        LogGroup: !Ref Logs
      Events:
        Page:
          Type: Api
          Properties: { RestApiId: !Ref Gateway, Path: /, Method: GET }
        Files:
          Type: Api
          Properties: { RestApiId: !Ref Gateway, Path: "/{proxy+}", Method: GET }

  Logs:
    Type: AWS::Logs::LogGroup
    Properties:
      RetentionInDays: 30

Outputs:
  SiteUrl:
    Value: !Sub https://${Gateway}.execute-api.${AWS::Region}.${AWS::URLSuffix}/live/
  DataAddress:
    Description: The value of IDFCAST_DATA for this stack
    Value: !Sub s3://${Data}/store
